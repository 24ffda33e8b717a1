// Unpacks the tables of numbers. `packing.py` describes the format.

async function unpackTables(base64, layouts) {
  const packed = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const tables = {};
  let start = 0;
  for (const layout of layouts) {
    tables[layout.name] = unpackTable(bytes.subarray(start), layout);
    start += 4 * layout.rows * layout.columns;
  }
  return tables;
}

/** The rows of one table, end to end. A missing value is NaN. */
function unpackTable(bytes, { rows, columns, step }) {
  const count = rows * columns;
  const values = new Float64Array(count);
  const codes = new Int32Array(columns);
  for (let at = 0; at < count; at++) {
    const change = bytes[at] | (bytes[count + at] << 8) | (bytes[2 * count + at] << 16) | (bytes[3 * count + at] << 24);
    const code = (codes[at % columns] += toSigned(change));
    values[at] = code === 0 ? NaN : (code > 0 ? code - 1 : code) * step;
  }
  return values;
}

/** 0, 1, 2, 3, 4 stand for 0, -1, 1, -2, 2. */
function toSigned(folded) {
  return (folded >>> 1) ^ -(folded & 1);
}
