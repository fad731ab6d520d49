// A plot against time, with its legend and zoom. The server thins long runs, keeping their spikes.

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { dataOf, indexOf, makeChart, structureOf, toX } from "./shared/chart.js";
import { digits } from "./shared/format.js";
import { html } from "./shared/html.js";
import { pointing } from "./shared/pointing.js";
import { colourOf, useTheme } from "./shared/theme.js";

const MOST_CHANNELS = 8; // beyond which only temperatures are drawn at first

/** @param {Picture} picture @returns {Span} */
export function extentOf({ traces, curves = [] }) {
  const ends = [...traces, ...curves].flatMap(({ time }) => (time.length ? [time[0], time[time.length - 1]] : []));
  const [first, last] = ends.length ? [Math.min(...ends), Math.max(...ends)] : [0, 0];
  return [first, last > first ? last : first + 1];
}

/**
 * @param {object} props
 * @param {Picture} props.picture
 * @param {string} props.label
 * @param {Span | null} [props.span] the times shown
 * @param {(span: Span) => void} [props.onPick]
 * @param {boolean} [props.moment] whether one moment is picked, and not a stretch
 * @param {boolean} [props.small]
 */
export function Plot({ picture, label, span, onPick, moment = false, small = false }) {
  const box = useRef(/** @type {HTMLElement | null} */ (null));
  const made = useRef(/** @type {import("uplot") | null} */ (null));
  const [hover, setHover] = useState(/** @type {number | null} */ (null));
  const [said, say] = useState("");
  const [chosen, setChosen] = useState(/** @type {Map<string, boolean>} */ (new Map()));
  const latest = useRef({ picture, onPick, moment });
  latest.current = { picture, onPick, moment };

  const isShown = (/** @type {Trace} */ trace) =>
    chosen.get(trace.name) ??
    picture.featured?.includes(trace.name) ??
    (trace.is_temperature !== false || picture.traces.length <= MOST_CHANNELS);
  const [structure, theme, [from, to]] = [structureOf(picture), useTheme(), span ?? extentOf(picture)];

  useLayoutEffect(() => {
    const element = /** @type {HTMLElement} */ (box.current);
    const chart = makeChart(element, () => latest.current.picture, setHover);
    const watcher = new ResizeObserver(() =>
      chart.setSize({ width: element.clientWidth, height: element.clientHeight }),
    );
    watcher.observe(element);
    made.current = chart;
    return () => {
      watcher.disconnect();
      chart.destroy();
    };
  }, [structure, theme]);

  useLayoutEffect(() => {
    const chart = made.current;
    chart?.batch(() => {
      chart.setData(dataOf(picture), false);
      for (const [index, trace] of picture.traces.entries()) chart.setSeries(index + 1, { show: isShown(trace) });
      chart.setScale("x", { min: toX(picture.axis, from), max: toX(picture.axis, to) });
    });
  }, [picture, from, to, chosen, theme]);

  const [handlers] = useState(() =>
    pointing(() => {
      const { picture, moment, onPick = () => {} } = latest.current;
      return { chart: /** @type {import("uplot")} */ (made.current), axis: picture.axis, moment, pick: onPick, say };
    }),
  );
  const keys = onPick && { tabindex: 0, role: "application", ...handlers };
  const entry = (/** @type {Trace} */ trace) => html`
    <button type="button" aria-pressed=${isShown(trace)} onClick=${() => setChosen(new Map(chosen).set(trace.name, !isShown(trace)))}>
      <i style="background: var(${colourOf(indexOf(picture, trace.name))})" />
      <span>${trace.name}${trace.is_temperature === false && trace.unit ? ` (${trace.unit})` : ""}</span>
      <b aria-hidden="true">${hover === null ? "" : readingAt(trace, hover)}</b>
    </button>`;
  return html`
    <div class="plot ${small ? "small" : ""} ${picture.traces.length ? "" : "blank"}">
      ${
        !small &&
        html`
        <div class="legend" role="group" aria-label="Channels shown">
          ${picture.traces.map(entry)}
          ${!!picture.curves?.length && html`<span class="fitted"><i />fit, with its 95 % band</span>`}
          ${!!picture.shades?.length && html`<span class="shaded"><i />not fitted</span>`}
        </div>`
      }
      ${!small && hover !== null && html`<span class="moment" aria-hidden="true">${timeText(picture, hover)}</span>`}
      <div class="canvas" ref=${box} role="img" aria-label=${label} ...${keys} />
      ${
        onPick &&
        html`
        <p class="keys">← → move (faster with Shift), Enter ${moment ? "picks" : "sets each end"}, Esc lets go.</p>
        <span class="unseen" role="status">${said}</span>`
      }
    </div>`;
}

/** @param {Picture} picture @param {number} moment */
function timeText({ axis, started }, moment) {
  if (!started) return `${digits(moment - (axis.origin ?? 0), 4)} s`;
  // Read as UTC, so that the browser's own zone does not move the logger's clock.
  const date = new Date(Date.parse(`${started}Z`) + 1000 * moment);
  return date.toISOString().slice(0, 19).replace("T", " ");
}

/** @param {Trace} trace @param {number} moment */
function readingAt({ time, values }, moment) {
  const after = time.findIndex((each) => each >= moment);
  const value = values.at(after > 0 && moment - time[after - 1] < time[after] - moment ? after - 1 : after);
  return value == null ? "" : digits(value, 4);
}

/** @param {{whole: Span, zoom: Span | null, setZoom: (span: Span | null) => void}} props */
export function ZoomButtons({ whole, zoom, setZoom }) {
  const move = (/** @type {number} */ factor, /** @type {number} */ shift) => () => {
    const [from, to] = zoom ?? whole;
    const width = (to - from) * factor;
    const start = Math.min(Math.max((from + to - width) / 2 + shift * width, whole[0]), whole[1] - width);
    setZoom(width < whole[1] - whole[0] ? [start, start + width] : null);
  };
  return html`
    <div class="joined" role="group" aria-label="Zoom">
      <button type="button" aria-label="Earlier" onClick=${move(1, -0.5)}>←</button>
      <button type="button" aria-label="Zoom in" onClick=${move(0.5, 0)}>+</button>
      <button type="button" aria-label="Zoom out" onClick=${move(2, 0)}>−</button>
      <button type="button" aria-label="Later" onClick=${move(1, 0.5)}>→</button>
      <button type="button" onClick=${() => setZoom(null)}>Show all</button>
    </div>`;
}
