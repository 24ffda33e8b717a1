// The chosen point: its place, its values now, and a chart of one of them against its age.

const CHART = { left: 46, right: 388, top: 24, bottom: 152 };
const HIGHEST_INDEX_CHARTED = 4;

/** `point` has a name or a block, a place, the day of its casting, and a history of each quantity. A node has its lowest index too. */
function showHistory(point, field, frame, wording, goToFrame) {
  const title = point.name ? wording.of(point.name) : wording.say("node", { block: point.block });
  byId("point").replaceChildren(html("b", {}, title), html("br"), wording.place(point.place));

  const { days, fields, target } = wording.description;
  const ages = days.map((day) => day - (point.cast ?? 0));
  const timeLabel = wording.say(point.cast === null ? "day" : "age");
  const row = (id, label, text) => html("tr", {}, html("td", {}, label), html("td", { id: `reading-${id}` }, text));
  const inTime = fields.filter((one) => !one.isOfWholeRun);
  byId("readings").replaceChildren(
    row("age", timeLabel, ages[frame] < 0 ? "-" : ages[frame].toFixed(2)),
    ...inTime.map(({ name, quantity }) => row(name, wording.say(name), wording.amount(quantity, point.history[quantity][frame]))),
    ...Object.entries(point.ofWholeRun ?? {}).map(([name, value]) => row(name, wording.say(name), wording.amount("ratio", value))),
  );
  const { name, quantity } = inTime.find((one) => one.quantity === field.quantity);
  const cap = quantity === "ratio" ? Math.max(HIGHEST_INDEX_CHARTED, Math.ceil(target)) : Infinity;
  const samples = ages
    .map((age, frame) => ({ age, frame, value: Math.min(cap, wording.shown(quantity, point.history[quantity][frame])) }))
    .filter((sample) => !Number.isNaN(sample.value));
  if (!samples.length) return byId("chart").replaceChildren(svgText([200, 90], wording.say("noValue")));
  const scale = quantity === "ratio" ? { low: 0, high: cap, cap, target } : rangeOf(samples.map((sample) => sample.value));
  drawChart(samples, frame, { ...scale, timeLabel, valueLabel: wording.withUnit(wording.say(name), quantity) }, goToFrame);
}

function rangeOf(values) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = Math.max(0.05 * (high - low), 0.05);
  return { low: low - margin, high: high + margin };
}

/** Time is on a scale of square roots, so that the first days and the winter can both be read. */
function drawChart(samples, frame, { low, high, cap, target, timeLabel, valueLabel }, goToFrame) {
  const { left, right, top, bottom } = CHART;
  const lastAge = Math.max(samples.at(-1).age, 1e-6);
  const xOf = (age) => left + (right - left) * Math.sqrt(Math.max(age, 0) / lastAge);
  const yOf = (value) => bottom + ((top - bottom) * (value - low)) / (high - low);
  const drawn = [svgText([4, 8], valueLabel, "start"), svgText([(left + right) / 2, bottom + 28], timeLabel)];
  for (const tick of ticksBetween(low, high, 6)) {
    const label = tick === cap ? `≥ ${tick}` : `${tick}`;
    drawn.push(svgLine([left, yOf(tick)], [right, yOf(tick)], "#dde2e7"), svgText([left - 5, yOf(tick)], label, "end"));
  }
  let lastX = -Infinity;
  for (const age of [0, 1, 3, 7, 14, 28, 56, 91, 182, 365, 730, 1825, 3650].filter((age) => age <= lastAge)) {
    if (xOf(age) - lastX < 16) continue;
    lastX = xOf(age);
    drawn.push(svgLine([lastX, top], [lastX, bottom], "#dde2e7"), svgText([lastX, bottom + 11], `${age}`));
  }
  if (target) drawn.push(svgLine([left, yOf(target)], [right, yOf(target)], "#b01e14"));
  const points = samples.map(({ age, value }) => `${xOf(age)},${yOf(value)}`).join(" ");
  drawn.push(svg("polyline", { points, fill: "none", stroke: "#1f5fae" }));
  for (const sample of samples) {
    const look = sample.frame === frame ? { r: 4.5, fill: "black" } : { r: 1.8, fill: "#1f5fae" };
    drawn.push(svg("circle", { cx: xOf(sample.age), cy: yOf(sample.value), ...look }));
  }
  const chart = byId("chart");
  chart.replaceChildren(...drawn);
  chart.onclick = (event) => {
    const { x } = new DOMPoint(event.clientX, event.clientY).matrixTransform(chart.getScreenCTM().inverse());
    const gapTo = (sample) => Math.abs(xOf(sample.age) - x);
    goToFrame(samples.reduce((best, sample) => (gapTo(sample) < gapTo(best) ? sample : best)).frame);
  };
}
