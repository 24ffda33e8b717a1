// The structure as solid cells. A ring is swept around its axis, and a section is given a slight depth.

const CELL_SHAPES = {
  tetrahedron: {
    size: 4,
    faces: [[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]],
    edges: [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]],
  },
  hexahedron: {
    size: 8,
    faces: [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]],
    edges: [[0, 1], [1, 2], [2, 3], [3, 0], [4, 5], [5, 6], [6, 7], [7, 4], [0, 4], [1, 5], [2, 6], [3, 7]],
  },
};
const RING_SEGMENTS = 48;
const SECTION_DEPTH = 0.001; // m

/**
 * `places` and `nodes` give each point's place, and the node of the mesh that has its values.
 * `cells` gives the points of each cell, and `parts` the part of each cell.
 */
function makeBody(description, tables) {
  const solved = {
    places: tables.places,
    nodes: Int32Array.from(tables.nodes),
    cells: Int32Array.from(tables.cells),
    parts: Int32Array.from(tables.parts),
  };
  if (description.geometry === "solid") return { ...solved, shape: CELL_SHAPES[description.cellKind] };
  if (description.geometry === "plane") return swept(solved, 2, 1, ([x, y], station) => [x, y, -station * SECTION_DEPTH]);
  return swept(solved, RING_SEGMENTS, RING_SEGMENTS, ([radius, y], station) => {
    const angle = (2 * Math.PI * station) / RING_SEGMENTS;
    return [radius * Math.cos(angle), y, radius * Math.sin(angle)];
  });
}

/** Hexahedra between copies of a section's quadrilaterals. With as many layers as stations, the last layer closes a ring. */
function swept(section, stations, layers, placeAt) {
  const pointCount = section.nodes.length;
  const cellCount = section.parts.length;
  const body = {
    shape: CELL_SHAPES.hexahedron,
    places: new Float64Array(3 * stations * pointCount),
    nodes: new Int32Array(stations * pointCount),
    cells: new Int32Array(8 * layers * cellCount),
    parts: new Int32Array(layers * cellCount),
  };
  for (let station = 0; station < stations; station++) {
    body.nodes.set(section.nodes, station * pointCount);
    for (let point = 0; point < pointCount; point++) {
      body.places.set(placeAt(placeIn(section.places, point), station), 3 * (station * pointCount + point));
    }
  }
  for (let layer = 0; layer < layers; layer++) {
    body.parts.set(section.parts, layer * cellCount);
    for (let cell = 0; cell < cellCount; cell++) {
      for (let corner = 0; corner < 8; corner++) {
        const station = (layer + (corner >> 2)) % stations;
        body.cells[8 * (layer * cellCount + cell) + corner] = station * pointCount + section.cells[4 * cell + (corner & 3)];
      }
    }
  }
  return body;
}

/** The quadrilaterals of a section or a ring as they were solved, for `extentOf`. */
function sectionOf({ places, cells, parts }) {
  return { places, cells, parts, shape: { size: 4 } };
}

/** The box around the parts that `isCounted` accepts. */
function extentOf(body, isCounted) {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  body.cells.forEach((point, at) => {
    if (!isCounted(body.parts[Math.floor(at / body.shape.size)])) return;
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], body.places[3 * point + axis]);
      high[axis] = Math.max(high[axis], body.places[3 * point + axis]);
    }
  });
  return { low, high };
}
