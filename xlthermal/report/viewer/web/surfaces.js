// What is drawn of each part: its outer faces, and its face on a cut.

const SHARP_EDGE = Math.cos((20 * Math.PI) / 180);

/** Triangles, and the lines around them. Each vertex lies a share of the way from one point of the body to another. */
class Surface {
  constructor(body, { isShaded }) {
    this.body = body;
    this.isShaded = isShaded;
    this.vertices = [];
    this.places = [];
    this.lines = [];
  }

  addPolygon(vertices) {
    for (let last = 2; last < vertices.length; last++) {
      for (const vertex of [vertices[0], vertices[last - 1], vertices[last]]) {
        this.vertices.push(vertex);
        this.places.push(...vertex.place);
      }
    }
  }

  addLine(start, end) {
    this.lines.push(...start.place, ...end.place);
  }

  /** The value of a field at each vertex. */
  valuesOf(nodal) {
    const nodes = this.body.nodes;
    return this.vertices.map(({ from, to, share }) => (1 - share) * nodal[nodes[from]] + share * nodal[nodes[to]]);
  }
}

function vertexOn(body, from, to = from, share = 0) {
  return { from, to, share, place: between(placeIn(body.places, from), placeIn(body.places, to), share) };
}

/** Calls `visit` with each side of a polygon, and a name that is the same from both of its neighbours. */
function eachSide(vertices, nameOf, visit) {
  vertices.forEach((start, at) => {
    const end = vertices[(at + 1) % vertices.length];
    visit([nameOf(start), nameOf(end)].sort().join(), start, end);
  });
}

/** For each part, the faces that belong to one cell only, with a line wherever two of them meet at an angle. */
function outerSurfaces(body, partCount) {
  const surfaces = Array.from({ length: partCount }, () => new Surface(body, { isShaded: true }));
  const normalBeside = new Map();
  for (const { cell, face } of unsharedFaces(body)) {
    const surface = surfaces[body.parts[cell]];
    const vertices = face.map((corner) => vertexOn(body, body.cells[body.shape.size * cell + corner]));
    const [a, b, c, d = a] = vertices.map((vertex) => vertex.place);
    const area = cross(minus(c, a), minus(d, b));
    const hasArea = lengthOf(area) > 1e-12; // a face at a tip, or on the axis of a ring, has none
    if (!hasArea) continue;
    const normal = times(area, 1 / lengthOf(area));
    surface.addPolygon(vertices);
    eachSide(vertices, (vertex) => vertex.from, (side, start, end) => {
      const other = normalBeside.get(side);
      if (!other) normalBeside.set(side, normal);
      else if (Math.abs(dot(normal, other)) < SHARP_EDGE) surface.addLine(start, end);
    });
  }
  return surfaces;
}

/** A face is known by its three lowest points. The faces that have the same lowest point are kept in a chain. */
function* unsharedFaces({ cells, parts, nodes, shape }) {
  const perCell = shape.faces.length;
  const count = parts.length * perCell;
  const chainOf = new Int32Array(nodes.length).fill(-1);
  const [next, seconds, thirds] = [0, 1, 2].map(() => new Int32Array(count));
  const isShared = new Uint8Array(count);
  for (let face = 0; face < count; face++) {
    let first = Infinity, second = Infinity, third = Infinity;
    for (const corner of shape.faces[face % perCell]) {
      const point = cells[shape.size * Math.floor(face / perCell) + corner];
      third = Math.min(third, Math.max(second, point));
      second = Math.min(second, Math.max(first, point));
      first = Math.min(first, point);
    }
    for (let other = chainOf[first]; other >= 0; other = next[other]) {
      if (seconds[other] === second && thirds[other] === third) isShared[face] = isShared[other] = 1;
    }
    seconds[face] = second;
    thirds[face] = third;
    next[face] = chainOf[first];
    chainOf[first] = face;
  }
  for (let face = 0; face < count; face++) {
    if (!isShared[face]) yield { cell: Math.floor(face / perCell), face: shape.faces[face % perCell] };
  }
}

/** How far a coordinate on the cut's axis lies on the side that is taken away. */
function beyondCut(cut, coordinate) {
  const hair = 2e-4; // m. A cut along a face then passes just inside the concrete that is kept
  return cut.side * (coordinate - cut.level) + hair;
}

/** For each part, its face on a cut, with a line around it. It has the legend's own colours, with no shade. */
function cutSurfaces(body, partCount, cut) {
  const surfaces = Array.from({ length: partCount }, () => new Surface(body, { isShaded: false }));
  const beyond = Float64Array.from(body.nodes, (_, point) => beyondCut(cut, body.places[3 * point + cut.axis]));
  const outline = new Map();
  body.parts.forEach((part, cell) => {
    const vertices = [];
    for (const edge of body.shape.edges) {
      const from = body.cells[body.shape.size * cell + edge[0]];
      const to = body.cells[body.shape.size * cell + edge[1]];
      if (beyond[from] > 0 === beyond[to] > 0) continue;
      vertices.push(vertexOn(body, from, to, beyond[from] / (beyond[from] - beyond[to])));
    }
    if (!vertices.length) return;
    sortAroundMiddle(vertices, cut.axis);
    surfaces[part].addPolygon(vertices);
    eachSide(vertices, ({ from, to }) => `${Math.min(from, to)}-${Math.max(from, to)}`, (side, start, end) => {
      if (!outline.delete(side)) outline.set(side, { part, start, end });
    });
  });
  for (const { part, start, end } of outline.values()) surfaces[part].addLine(start, end);
  return surfaces;
}

function sortAroundMiddle(vertices, axis) {
  const middle = times(vertices.map((vertex) => vertex.place).reduce(plus), 1 / vertices.length);
  const angleOf = ({ place }) => {
    const away = minus(place, middle);
    return Math.atan2(away[(axis + 1) % 3], away[(axis + 2) % 3]);
  };
  vertices.sort((a, b) => angleOf(a) - angleOf(b));
}
