// The readings with the fit and its residuals. Dragging over them chooses what is fitted.

import { useMemo, useState } from "preact/hooks";
import { extentOf, Plot, ZoomButtons } from "../../plot.js";
import { rounded } from "../../shared/format.js";
import { html } from "../../shared/html.js";
import { inUnits, titleOf, usePlotted } from "../reading.js";
import { edit, fieldsOf, listed, store } from "../store.js";
import { standing } from "../work.js";

/**
 * What a drag can do. Each is offered if the command takes one of its options.
 * @type {{label: string, hint: string, options: string[], apply: (ends: string[], name: string) => Record<string, Value | undefined>}[]}
 */
const TOOLS = [
  {
    label: "Fit only this",
    hint: "Drag over the part to fit.",
    options: ["from"],
    apply: ([from, to]) => ({ from, to }),
  },
  {
    label: "Leave out",
    hint: "Drag over readings to leave out.",
    options: ["excludes"],
    apply: (ends) => ({ excludes: [...listed(store.draft.options.excludes), ends.join("..")] }),
  },
  {
    label: "Set the start",
    hint: "Point at the moment when the change began.",
    options: ["start", "starts"],
    apply: ([moment], name) => ({ [name]: name === "start" ? moment : [...listed(store.draft.options[name]), moment] }),
  },
  { label: "Zoom", hint: "Drag to zoom.", options: [], apply: () => ({}) },
];
const FEW_CHANNELS = 3; // beyond which only those that were fitted are drawn at first
const PRECISION = 1000; // parts of the width that is shown

export function FitPlot() {
  const [zoom, setZoom] = useState(/** @type {Span | null} */ (null));
  const [tool, setTool] = useState(TOOLS[0]);
  const plotted = usePlotted(zoom).value;
  const { job, current } = standing("fit");
  // A curve that is out of date is not drawn at all.
  const overlay = current ? job?.last?.outcome.overlay : undefined;
  const last = job?.last?.outcome.overlay;
  const pictures = useMemo(() => plotted && picturesOf(plotted, overlay, last), [plotted, overlay, last]);
  if (!plotted || !pictures) return null;

  const names = fieldsOf("experiment", "window").map(({ name }) => name);
  const optionOf = (/** @type {typeof tool} */ each) => each.options.find((name) => names.includes(name));
  const span = zoom ?? extentOf({ ...pictures.readings, traces: [{ name: "", time: plotted.span, values: [] }] });
  const pick = (/** @type {Span} */ ends) => {
    const option = optionOf(tool);
    if (!option) return setZoom(ends);
    const step = (span[1] - span[0]) / PRECISION;
    // Outwards, so that a drag to the edge takes in the last reading.
    const widened = ends[0] === ends[1] ? ends : [ends[0] - step / 2, ends[1] + step / 2];
    edit(
      "experiment",
      tool.apply(
        widened.map((end) => `${rounded(end, step)}s`),
        option,
      ),
    );
  };
  const used = names.filter((name) => listed(store.draft.options[name]).length);
  return html`
    <section class="panel fit-plot" aria-label="Readings and fit">
      <div class="row">
        <div class="joined" role="group" aria-label="What a drag does">
          ${TOOLS.filter((each) => !each.options.length || optionOf(each)).map(
            (each) => html`
            <button type="button" aria-pressed=${each === tool} title=${each.hint} onClick=${() => setTool(each)}>${each.label}</button>`,
          )}
        </div>
        <span class="wide" />
        <${ZoomButtons} whole=${plotted.span} zoom=${zoom} setZoom=${setZoom} />
      </div>
      <${Plot} picture=${pictures.readings} span=${span} onPick=${pick} moment=${tool.options.includes("start")} label="The readings and the fit. ${tool.hint}" />
      ${
        last &&
        html`
        <${Plot} picture=${pictures.residuals} span=${span} small=${true} label="The residuals: each reading less the fit" />`
      }
      <div class="row">
        ${plotted.simulated && html`<span class="badge">Simulated data</span>`}
        <span class="note wide">${tool.hint}</span>
        ${
          used.length > 0 &&
          html`
          <button type="button" class="link" onClick=${() => edit("experiment", Object.fromEntries(used.map((name) => [name, undefined])))}>Fit it all again</button>`
        }
      </div>
    </section>`;
}

/** @param {Plotted} plotted @param {Outcome["overlay"]} overlay @param {Outcome["overlay"]} last @returns {{readings: Picture, residuals: Picture}} */
function picturesOf({ axis, channels, events, span, started, window: chosen }, overlay, last) {
  const names = channels.map(({ name }) => name);
  const [from, to] = overlay?.window ?? [chosen.from ?? span[0], chosen.to ?? span[1]];
  const slack = (span[1] - span[0]) / 200;
  const shades = /** @type {Span[]} */ ([
    ...(from > span[0] + slack ? [[span[0], from]] : []),
    ...(to < span[1] - slack ? [[to, span[1]]] : []),
    ...(chosen.excludes ?? []).map(([first, last]) => [first ?? span[0], last ?? span[1]]),
  ]);
  const starts = (chosen.starts ?? []).flatMap((time) =>
    time === null ? [] : [{ time, kind: "mark", text: "start", channel: "" }],
  );
  const degrees = store.draft.options.units === "us" ? "°F" : "K";
  return {
    readings: {
      axis,
      shades,
      traces: channels.filter(({ values }) => values.length).map((each) => inUnits(each)),
      names,
      curves: overlay?.curves.map((each) => inUnits(each)),
      events: [...events, ...starts],
      title: titleOf(channels),
      started,
      stacked: Boolean(last),
      featured: channels.length > FEW_CHANNELS ? last?.curves.map(({ name }) => name) : undefined,
    },
    residuals: {
      axis,
      shades,
      names,
      traces: (overlay?.residuals ?? []).map((each) => inUnits(each, 0)),
      bands: (overlay?.curves ?? []).map((each) => inUnits(aboutZero(each), 0)),
      level: 0,
      title: `Residual (${degrees})`,
    },
  };
}

/** @param {Curve} curve @returns {Curve} */
function aboutZero(curve) {
  const less = (/** @type {Values} */ edge) =>
    edge.map((each, at) => (each === null ? null : each - (curve.values[at] ?? each)));
  return { ...curve, low: less(curve.low), high: less(curve.high) };
}
