// Arithmetic on places and directions, which are arrays of x, y and z.

const plus = (a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const times = (a, factor) => [a[0] * factor, a[1] * factor, a[2] * factor];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const lengthOf = (a) => Math.sqrt(dot(a, a));
const between = (a, b, share) => plus(a, times(minus(b, a), share));

/** One row of a table of places. */
const placeIn = (places, row) => [places[3 * row], places[3 * row + 1], places[3 * row + 2]];

/** The eight corners of the box between two places. */
function cornersOf({ low, high }) {
  return [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => [0, 1, 2].map((axis) => ((bits >> axis) & 1 ? high : low)[axis]));
}
