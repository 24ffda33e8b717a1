// What is drawn over the picture: axes with their scales, and a cross at the chosen point.

const AXIS_COLOUR = "#39434f";
const PIXELS_PER_TICK = 55;

function showOverlay(camera, extent, markedPlace, wording) {
  const axes = wording.description.geometry === "plane" ? [0, 1] : [0, 1, 2];
  const drawn = axes.flatMap((axis) => scaledAxis(axis, camera, extent, wording));
  drawn.push(...crossAt(camera.project(markedPlace)));
  byId("overlay").replaceChildren(...drawn);
}

/** Of the four edges of the box along an axis, it takes the outermost: the lowest, or for an upright one the leftmost. */
function scaledAxis(axis, camera, extent, wording) {
  const pixelAt = (corner, coordinate) => camera.project(corner.map((own, at) => (at === axis ? coordinate : own)));
  const [low, high] = [extent.low[axis], extent.high[axis]];
  const along = minus(pixelAt(extent.low, high), pixelAt(extent.low, low));
  const pixels = Math.hypot(along[0], along[1]);
  if (pixels < 20) return [];

  const isUpright = Math.abs(along[0]) < 1e-3 * pixels;
  const outwards = isUpright ? [-1, 0, 0] : times([-along[1], along[0], 0], Math.sign(along[0]) / pixels);
  const reach = (corner) => dot(camera.project(corner), outwards);
  const edge = cornersOf(extent).reduce((best, corner) => (reach(corner) > reach(best) ? corner : best));
  const beside = (coordinate, gap) => plus(pixelAt(edge, coordinate), times(outwards, gap));

  const most = Math.max(1, Math.min(20, pixels / PIXELS_PER_TICK));
  const ticks = ticksBetween(wording.shown("length", low), wording.shown("length", high), most);
  return [
    svgLine(beside(low, 10), beside(high, 10), AXIS_COLOUR),
    ...ticks.flatMap((tick) => {
      const coordinate = wording.stored("length", tick);
      return [svgLine(beside(coordinate, 10), beside(coordinate, 15), AXIS_COLOUR), svgText(beside(coordinate, 27), `${tick}`)];
    }),
    svgText(beside((low + high) / 2, 56), wording.withUnit("xyz"[axis], "length")),
  ];
}

function crossAt([x, y]) {
  const d = `M${x - 6},${y - 6}l12,12m0,-12l-12,12`;
  const stroke = (colour, width) => svg("path", { d, stroke: colour, "stroke-width": width, "stroke-linecap": "round" });
  return [stroke("black", 6), stroke("white", 3)];
}
