// Opens the viewer on the worst place. Until that has worked, the page says which browser it needs.

const UNTOUCHED_PAGE = `<!DOCTYPE html>\n${document.documentElement.outerHTML}`;

function saveCopy() {
  const address = URL.createObjectURL(new Blob([UNTOUCHED_PAGE], { type: "text/html" }));
  html("a", { href: address, download: `${document.title}.html` }).click();
}

async function start() {
  const description = JSON.parse(byId("description").textContent);
  const extremes = description.members.flatMap((member) => member.extremes);
  for (const { point } of extremes.filter((extreme) => extreme.point)) point.history = withNaN(point.history);
  const viewer = new Viewer(description, await unpackTables(byId("numbers").textContent, description.tables));
  byId("trouble").hidden = true;
  byId("save").onclick = saveCopy;
  const opening = extremes.find((extreme) => extreme.isOpening);
  new Controls(viewer).change(() => viewer.goToExtreme(opening));
  return viewer;
}

/** JSON has null where a history has no value. */
function withNaN(history) {
  return Object.fromEntries(Object.entries(history).map(([name, values]) => [name, values.map((value) => value ?? NaN)]));
}

const started = start();
