// Picking a stretch of time, or one moment, in a chart: by dragging, or by keyboard.

import { toTime } from "./chart.js";

const LEAST_DRAG = 4; // pixels
const STEPS = 200; // presses of an arrow to cross the plot

/**
 * @typedef {object} Picking
 * @property {TimeAxis} axis
 * @property {boolean} moment whether one point is picked, and not a stretch
 * @property {(span: Span) => void} pick
 * @property {(text: string) => void} say tells a screen reader
 */

/**
 * Listen to a chart, and return the handler for its keys.
 * @param {import("uplot")} chart
 * @param {() => Picking} now
 */
export function pointing(chart, now) {
  const area = chart.over;
  /** @type {number | null} */
  let anchor = null;
  let share = 0; // of the way across

  const timeAt = (/** @type {number} */ at) => toTime(now().axis, chart.posToVal(at * area.clientWidth, "x"));

  /** @param {number} to */
  function move(to) {
    share = Math.min(Math.max(to, 0), 1);
    const [from, { clientWidth, clientHeight: height }] = [now().moment ? share : (anchor ?? share), area];
    chart.setCursor({ left: Math.min(share * clientWidth, clientWidth - 1), top: 1 });
    chart.setSelect(
      { left: Math.min(from, share) * clientWidth, width: Math.abs(share - from) * clientWidth, top: 0, height },
      false,
    );
  }

  /** @param {boolean} wanted */
  function finish(wanted) {
    const from = now().moment ? share : (anchor ?? share);
    const enough = now().moment || Math.abs(share - from) * area.clientWidth >= LEAST_DRAG;
    anchor = null;
    move(share);
    if (wanted && enough) now().pick([timeAt(Math.min(from, share)), timeAt(Math.max(from, share))]);
  }

  const under = (/** @type {PointerEvent} */ event) =>
    (event.clientX - area.getBoundingClientRect().left) / area.clientWidth;
  area.onpointerdown = (event) => {
    if (event.button) return;
    area.setPointerCapture(event.pointerId);
    anchor = null;
    move(under(event));
    anchor = share;
  };
  area.onpointermove = (event) => area.hasPointerCapture(event.pointerId) && move(under(event));
  area.onpointerup = () => anchor !== null && finish(true);
  area.onpointercancel = () => finish(false);

  return (/** @type {KeyboardEvent} */ event) => {
    const step = (event.shiftKey ? 10 : 1) / STEPS;
    const to = { ArrowLeft: share - step, ArrowRight: share + step, Home: 0, End: 1 }[event.key];
    if (to !== undefined) {
      move(to);
      now().say(`${Number(timeAt(share).toFixed(3))} s`);
    } else if (event.key === "Escape") {
      finish(false);
    } else if (event.key !== "Enter" && event.key !== " ") {
      return;
    } else if (anchor === null && !now().moment) {
      anchor = share;
      move(share);
      now().say("One end is set. Move to the other, and press Enter.");
    } else {
      finish(true);
    }
    event.preventDefault();
  };
}
