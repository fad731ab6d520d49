// Picking a stretch of time, or one moment, in a chart: by dragging, or by keyboard.

import { toTime } from "./chart.js";

const LEAST_DRAG = 4; // pixels
const STEPS = 200; // presses of an arrow to cross the plot

/**
 * @typedef {object} Picking
 * @property {import("uplot")} chart
 * @property {TimeAxis} axis
 * @property {boolean} moment whether one point is picked, and not a stretch
 * @property {(span: Span) => void} pick
 * @property {(text: string) => void} say tells a screen reader
 */

/**
 * Return the handlers for a chart's box. They outlive the chart, which may be made anew in the middle of a drag.
 * @param {() => Picking} now
 */
export function pointing(now) {
  /** @type {number | null} */
  let anchor = null;
  let share = 0; // of the way across

  const width = () => now().chart.over.clientWidth;
  const timeAt = (/** @type {number} */ at) => toTime(now().axis, now().chart.posToVal(at * width(), "x"));
  const otherEnd = () => (now().moment ? share : (anchor ?? share));

  /** @param {number} to */
  function move(to) {
    share = Math.min(Math.max(to, 0), 1);
    const [{ chart }, from] = [now(), otherEnd()];
    chart.setCursor({ left: Math.min(share * width(), width() - 1), top: 1 });
    chart.setSelect(
      {
        left: Math.min(from, share) * width(),
        width: Math.abs(share - from) * width(),
        top: 0,
        height: chart.over.clientHeight,
      },
      false,
    );
  }

  /** @param {boolean} wanted */
  function finish(wanted) {
    const from = otherEnd();
    const enough = now().moment || Math.abs(share - from) * width() >= LEAST_DRAG;
    anchor = null;
    move(share);
    if (wanted && enough) now().pick([timeAt(Math.min(from, share)), timeAt(Math.max(from, share))]);
  }

  /** @param {PointerEvent} event */
  function onPointer(event) {
    const [box, area] = [/** @type {HTMLElement} */ (event.currentTarget), now().chart.over];
    const under = (event.clientX - area.getBoundingClientRect().left) / width();
    if (event.type === "pointerdown") {
      if (event.button || !area.contains(/** @type {Node} */ (event.target))) return;
      box.setPointerCapture(event.pointerId);
      anchor = Math.min(Math.max(under, 0), 1);
    }
    if (!box.hasPointerCapture(event.pointerId) || anchor === null) return;
    move(under);
    if (event.type === "pointerup") finish(true);
  }

  /** @param {KeyboardEvent} event */
  function onKeyDown(event) {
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
  }

  return {
    onKeyDown,
    onPointerDown: onPointer,
    onPointerMove: onPointer,
    onPointerUp: onPointer,
    onPointerCancel: () => finish(false),
  };
}
