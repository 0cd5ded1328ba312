// Numbers in words.

const whole = new Intl.NumberFormat('en');
const short = new Intl.NumberFormat('en', {maximumSignificantDigits: 3});

/** @param {number} n */
export const grouped = (n) => whole.format(n);

/** @param {number} v */
export const rounded = (v) => (v === 0 || (v >= 1e-5 && v < 1e12) ? short.format(v) : v.toExponential(2));

/**
 * @param {number} n
 * @param {string} one
 */
export const counted = (n, one, many = `${one}s`) => `${grouped(n)} ${n === 1 ? one : many}`;

/**
 * @param {number} v
 * @param {boolean} metres
 */
export function length(v, metres) {
  if (!metres) return v === 1 ? '1 unit' : `${rounded(v)} units`;
  return v >= 1000 ? `${rounded(v / 1000)} km` : `${rounded(v)} m`;
}

/**
 * @param {number} v
 * @param {boolean} metres
 */
export function area(v, metres) {
  if (!metres) return rounded(v);
  return v >= 1e6 ? `${rounded(v / 1e6)} km²` : `${rounded(v)} m²`;
}

/** @param {number} seconds */
export const duration = (seconds) => (seconds < 1e-3 ? `${rounded(seconds * 1e6)} µs` : `${rounded(seconds * 1e3)} ms`);

/** @param {string} message in the style of the server's, with no capital and no full stop */
export const sentence = (message) => `${message.charAt(0).toUpperCase()}${message.slice(1)}${/[.?]$/.test(message) ? '' : '.'}`;
