// Between a probe's depths in the body and its point in the drawing.

import { rounded } from "../shared/format.js";

export const [WIDTH, HEIGHT, RADIUS] = [640, 350, 128];
export const MIDDLE = { x: WIDTH / 2, y: 160 };
const METRES = { mm: 1e-3, in: 0.0254 };
const SNAP = 0.025; // of the way in, within which a drag ends on the surface or the centre

/** @typedef {{x: number, y: number}} Point */

/** Return the outline of a body that is not round. @param {Section} section */
export function boxOf({ kind }) {
  const [width, height] = kind === "rod" ? [340, 52] : kind === "flat" ? [250, 230] : [320, 170];
  return { x: MIDDLE.x - width / 2, y: MIDDLE.y - height / 2, width, height };
}

/** @param {number} at @param {number[]} from @param {number[]} to */
function interpolate(at, from, to) {
  const next = from.findIndex((each) => each > at);
  if (next <= 0) return next ? to[to.length - 1] : to[0];
  return to[next - 1] + ((to[next] - to[next - 1]) * (at - from[next - 1])) / (from[next] - from[next - 1]);
}

/** @param {DrawnAxis} axis */
export const deepest = ({ depths }) => depths[depths.length - 1];

/** Return the step, in metres, by which a probe moves. @param {Section} section @param {number} along */
export const stepOf = ({ axes, unit }, along) =>
  METRES[unit] * 10 ** Math.floor(Math.log10(deepest(axes[along]) / METRES[unit] / 50));

/** Return where a probe goes at first, so that two at one depth can both be seen. @param {number} index @returns {Point} */
export const firstSide = (index) => ({
  x: MIDDLE.x + 60 * Math.cos(0.9 * index - 1.5),
  y: MIDDLE.y + 60 * Math.sin(0.9 * index - 1.5),
});

/**
 * Return a probe's point. Many points have the same depths, and the one on the `side` of the given point is taken.
 * @param {Section} section @param {number[]} depths @param {Point} side @returns {Point}
 */
export function pointOf(section, depths, side) {
  const shares = section.axes.map((axis, along) => interpolate(depths[along], axis.depths, axis.shares));
  if (section.kind === "round") {
    const [angle, radius] = [Math.atan2(side.y - MIDDLE.y, side.x - MIDDLE.x), RADIUS * (1 - shares[0])];
    return { x: MIDDLE.x + radius * Math.cos(angle), y: MIDDLE.y + radius * Math.sin(angle) };
  }
  const box = boxOf(section);
  const across = (/** @type {number} */ along, /** @type {boolean} */ beyond) =>
    !section.axes[along].mirrored ? shares[along] : beyond ? 1 - shares[along] / 2 : shares[along] / 2;
  if (section.kind === "plane") {
    return {
      x: box.x + box.width * across(1, side.x > MIDDLE.x),
      y: box.y + box.height * across(0, side.y > MIDDLE.y),
    };
  }
  const y = section.kind === "rod" ? MIDDLE.y : Math.min(Math.max(side.y, box.y + 12), box.y + box.height - 12);
  return { x: box.x + box.width * across(0, side.x > MIDDLE.x), y };
}

/** Return the depths at a point. Those along an axis that is not drawn stay. @param {Section} section @param {Point} point @param {number[]} before */
export function depthsAt(section, { x, y }, before) {
  const box = boxOf(section);
  const [right, down] = [(x - box.x) / box.width, (y - box.y) / box.height];
  const wayIn = (/** @type {number} */ part, /** @type {number} */ along) =>
    section.axes[along].mirrored ? 1 - Math.abs(2 * part - 1) : part;
  const shares =
    section.kind === "round"
      ? [1 - Math.hypot(x - MIDDLE.x, y - MIDDLE.y) / RADIUS]
      : (section.kind === "plane" ? [down, right] : [right]).map(wayIn);
  return before.map((depth, along) => {
    if (along >= shares.length) return depth;
    const [axis, step] = [section.axes[along], stepOf(section, along)];
    if (shares[along] > 1 - 2 * SNAP) return deepest(axis);
    return shares[along] < SNAP ? 0 : step * Math.round(interpolate(shares[along], axis.shares, axis.depths) / step);
  });
}

/** Return a depth as the commands take it. @param {Section} section @param {number} along @param {number} depth */
export function wordFor(section, along, depth) {
  const [axis, step, metres] = [section.axes[along], stepOf(section, along), METRES[section.unit]];
  if (depth < step / 2) return "surface";
  if (axis.far && depth > deepest(axis) - step / 2) return axis.far;
  return `depth:${rounded(depth / metres, (1.01 * step) / metres)}${section.unit}`;
}
