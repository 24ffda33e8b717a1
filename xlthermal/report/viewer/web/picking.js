// Which point of the body a click means.

/** The point of the body that is nearest to what is seen at a pixel. Null if nothing is seen there. */
function pointAtPixel(layers, camera, x, y) {
  let front = null;
  for (const { surface, cut } of layers) {
    for (let first = 0; first < surface.vertices.length; first += 3) {
      const triangle = surface.vertices.slice(first, first + 3);
      const place = placeAtPixel(triangle.map((vertex) => vertex.place), camera, x, y);
      if (!place || (cut && beyondCut(cut, place[cut.axis]) > 0)) continue;
      const nearness = camera.project(place)[2];
      if (!front || nearness > front.nearness) front = { nearness, place, triangle, body: surface.body };
    }
  }
  if (!front) return null;
  const distanceTo = (point) => lengthOf(minus(placeIn(front.body.places, point), front.place));
  const points = front.triangle.flatMap(({ from, to }) => [from, to]);
  return points.reduce((best, point) => (distanceTo(point) < distanceTo(best) ? point : best));
}

/** The place in a triangle that is seen at a pixel, or null. */
function placeAtPixel(corners, camera, x, y) {
  const [a, b, c] = corners.map((corner) => camera.project(corner));
  const areaWith = (p, q) => (p[0] - x) * (q[1] - y) - (q[0] - x) * (p[1] - y);
  const areas = [areaWith(b, c), areaWith(c, a), areaWith(a, b)];
  const whole = areas[0] + areas[1] + areas[2];
  if (Math.abs(whole) < 1e-9 || areas.some((area) => area / whole < -1e-9)) return null;
  return corners.map((corner, at) => times(corner, areas[at] / whole)).reduce(plus);
}
