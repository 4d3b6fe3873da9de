// Reading what picture.py and marks.py send, and writing numbers.

/** @returns {Scene} */
export function decoded(/** @type {string} */ json) {
  return JSON.parse(json, (_, value) => (value?.float64 === undefined ? value : unpacked(value)));
}

/** A flat array, or a list of rows. */
function unpacked(/** @type {{shape: number[], float64: string}} */ { shape, float64 }) {
  const text = atob(float64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  const flat = new Float64Array(bytes.buffer);
  if (shape.length < 2) return flat;
  const [length, width] = shape;
  return Array.from({ length }, (_, row) => flat.subarray(row * width, (row + 1) * width));
}

/**
 * Whether two parts of scenes hold the same values.
 * @param {Foreign} a
 * @param {Foreign} b
 * @returns {boolean}
 */
export function same(a, b) {
  if (!(a instanceof Object && b instanceof Object)) return Object.is(a, b);
  if (a instanceof Float64Array) {
    return a.length === b.length && a.every((it, k) => Object.is(it, b[k]));
  }
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => same(a[key], b[key]));
}

/** How many of the sorted `times` are at most `now`. */
export function countUpTo(/** @type {Float64Array} */ times, /** @type {number} */ now) {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] <= now) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The row of a mark's table that shows at time `now`.
 * @param {{times: Float64Array | null, glides: boolean}} mark
 * @param {Table} table
 * @param {number} now
 */
export function rowAt({ times, glides }, table, now) {
  if (!Array.isArray(table)) return table;
  const row = times ? Math.max(countUpTo(times, now) - 1, 0) : 0;
  if (!times || !glides || row + 1 === table.length || now <= times[0]) return table[row];
  const share = (now - times[row]) / (times[row + 1] - times[row]);
  return table[row].map((value, k) => value + share * (table[row + 1][k] - value));
}

const FIELD = /\{\{|\}\}|\{(\d+):,?\.(\d+)f\}/g;

/** A mark's text at time `now`. A line that holds an unknown number is left blank. */
export function wordsAt(/** @type {Mark} */ mark, /** @type {number} */ now) {
  if (!mark.values) return mark.words;
  const values = rowAt(mark, mark.values, now);
  const filled = (/** @type {string} */ line) => {
    const known = [...line.matchAll(FIELD)].every(([, k]) => !k || !isNaN(values[Number(k)]));
    if (!known) return " ";
    return line.replace(FIELD, (brace, k, digits) => (k ? fixed(values[k], +digits) : brace[0]));
  };
  return mark.words.split("\n").map(filled).join("\n");
}

/** With commas from 10,000 up, so that a year has none. */
export function fixed(/** @type {number} */ value, /** @type {number} */ digits) {
  const [whole, ...part] = Math.abs(value).toFixed(Math.min(digits, 20)).split(".");
  const grouped = whole.length > 4 ? whole.replace(/\B(?=(\d{3})+$)/g, ",") : whole;
  const text = [grouped, ...part].join(".");
  return value < 0 && /[1-9]/.test(text) ? `−${text}` : text;
}

/** The decimals that tell apart numbers a thousandth of `span` from each other. */
export function decimalsFor(/** @type {number} */ span) {
  return Math.max(0, Math.min(Math.ceil(3 - Math.log10(Math.abs(span))), 12));
}

/** A value on an axis of length `span`, to at least two figures, with no trailing zeros. */
export function brief(/** @type {number} */ value, /** @type {number} */ span) {
  if (Math.abs(value) < Math.abs(span) * 1e-9) return "0";
  const digits = Math.max(decimalsFor(span), decimalsFor(100 * value));
  return fixed(value, digits)
    .replace(/(\.\d*?)0+$/, "$1")
    .replace(/\.$/, "");
}
