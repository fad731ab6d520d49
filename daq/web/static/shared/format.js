// Numbers as people read them.

/** @param {number} seconds */
export function clock(seconds) {
  const whole = Math.floor(Math.abs(seconds));
  const two = (/** @type {number} */ number) => String(Math.floor(number)).padStart(2, "0");
  const minutes = whole < 3600 ? Math.floor(whole / 60) : `${Math.floor(whole / 3600)}:${two((whole / 60) % 60)}`;
  return `${seconds < 0 ? "−" : ""}${minutes}:${two(whole % 60)}`;
}

/** @param {number} kelvinPerSecond */
export function rate(kelvinPerSecond) {
  const size = Math.abs(60 * kelvinPerSecond).toFixed(1);
  return `${Number(size) ? (kelvinPerSecond > 0 ? "+" : "−") : ""}${size} K/min`;
}

/** @param {number} value */
export function digits(value, count = 5) {
  const short = Number(value.toPrecision(count));
  return (Math.abs(short) >= 1e6 ? short.toExponential().replace("+", "") : String(short)).replace(/^-/, "−");
}

/** Return a value to the decimal place of a step. @param {number} value @param {number} step */
export const rounded = (value, step) => Number(value.toFixed(Math.min(Math.max(-Math.floor(Math.log10(step)), 0), 12)));

/** @param {number} count @param {string} thing */
export const counted = (count, thing) => `${count.toLocaleString("en")} ${thing}${count === 1 ? "" : "s"}`;

/** Return the last part of a path, from any system. @param {string} path */
export const baseName = (path) => path.replace(/^.*[/\\]/s, "");
