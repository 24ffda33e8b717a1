// Makes elements of the page. Text is only ever added as text, so a user's names cannot become markup.

const byId = (id) => document.getElementById(id);

function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS(byId("overlay").namespaceURI, tag), attributes, children);
}

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const svgLine = ([x1, y1], [x2, y2], stroke) => svg("line", { x1, y1, x2, y2, stroke });
const svgText = ([x, y], text, anchor = "middle") => svg("text", { x, y: y + 4, "text-anchor": anchor }, text);

/** Round numbers between two values. There are at most `most` steps between them. */
function ticksBetween(low, high, most) {
  const least = (high - low) / most;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= least * (1 - 1e-9));
  const ticks = [];
  for (let count = Math.ceil(low / step - 1e-6); count <= high / step + 1e-6; count++) {
    ticks.push(Number((count * step).toPrecision(10)));
  }
  return ticks;
}
