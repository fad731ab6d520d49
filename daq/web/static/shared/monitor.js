// A recording as it goes: readings, alarms, controls, curves and the running fit. Both pages show it.

import { useMemo, useState } from "preact/hooks";
import { extentOf, Plot, ZoomButtons } from "../plot.js";
import { clock, counted, digits, rate } from "./format.js";
import { html, submitted, typed } from "./html.js";
import { ask, reason } from "./server.js";
import { colourOf } from "./theme.js";

/** @param {{state: LiveState, trouble?: string}} props */
export function Connection({ state, trouble }) {
  const mood = trouble || !state.healthy ? "bad" : state.ended ? "" : "good";
  return html`
    ${state.simulated && html`<span class="badge">Simulated data</span>`}
    <span id="connection" class="badge ${mood}" role="status">${trouble || state.connection}</span>
    <span id="clock">${clock(state.time)} · ${counted(state.rows, "row")}</span>
    ${state.progress !== null && !state.ended && html`<progress aria-label="Recording progress" value=${state.progress} />`}`;
}

/**
 * @param {object} props
 * @param {LiveState} props.state
 * @param {string} props.routes what goes before the name of a control's route
 * @param {Span | null} props.zoom
 * @param {(span: Span | null) => void} props.setZoom
 * @param {(text: string) => Children} [props.worded]
 * @param {Children} props.children the controls for a run that has ended
 */
export function Monitor({ state, routes, zoom, setZoom, worded = (text) => text, children }) {
  const [refusal, setRefusal] = useState({ control: "", text: "" });
  const [note, setNote] = useState("");
  const [target, setTarget] = useState(/** @type {string | null} */ (null));
  const { channels, events, fit, axis } = state;
  const allowed = state.may_control ?? true;

  /** @param {string} control */
  async function send(control, text = "") {
    const refused = await ask(routes + control, { text }).then(() => "", reason);
    setRefusal({ control, text: refused });
    return !refused;
  }
  const refused = (/** @type {string[]} */ ...controls) =>
    refusal.text && controls.includes(refusal.control) && html`<p class="error" role="alert">${refusal.text}</p>`;

  const picture = useMemo(
    () => ({ axis, traces: channels, curves: fit.curves, events, level: fit.target, title: "Temperature (°C)" }),
    [state],
  );
  const [first, last] = extentOf(picture);
  const alerts = [
    ...(allowed ? [] : ["View only: the controls need the full address, with its token."]),
    ...state.alerts,
  ];
  return html`
    <div class="monitor">
      <div id="alarms" role="alert">
        ${state.alarms.map(({ time, channel, text }) => html`<p>⚠ Alarm: ${channel} ${text}, since ${clock(time)}</p>`)}
      </div>
      <div id="alerts" role="alert">${alerts.map((text) => html`<p>${worded(text)}</p>`)}</div>
      <fieldset id="controls" aria-label="Controls" disabled=${!allowed}>
        ${
          state.ended
            ? children
            : html`
          <button type="button" class="primary" onClick=${() => send("mark", "plunge")}>Mark plunge</button>
          <form onSubmit=${submitted(async () => (await send("mark", note)) && setNote(""))}>
            <input aria-label="Note" placeholder="A note, such as: stirred" maxlength="500" autocomplete="off" required
              value=${note} onInput=${typed(setNote)} />
            <button>Add note</button>
          </form>
          <button type="button" onClick=${() => send("stop")}><span aria-hidden="true">■</span> Stop</button>`
        }
        ${refused("mark", "stop")}
      </fieldset>
      <div class="curves">
        <dl id="readings" tabindex=${channels.length > 8 ? 0 : undefined}>
          ${channels.map((each, index) => reading(each, index, state.alarms))}
        </dl>
        <section id="plot" class="panel" aria-label="Plot">
          <${Plot} picture=${picture} span=${zoom} onPick=${setZoom} label="All channels against time. Pick a stretch to zoom." />
          <div class="row">
            <${ZoomButtons} whole=${[Math.min(first, 0), Math.max(last, state.time)]} zoom=${zoom} setZoom=${setZoom} />
            <span class="note">Drag to zoom.</span>
          </div>
        </section>
      </div>
      <div class="stack">
        <section class="panel">
          <h2>Fit so far <span class="note">${fit.model}</span></h2>
          <p id="verdict" role="status" class=${fit.enough ? "good" : ""}>${fit.enough ? "✓ " : ""}${worded(fit.verdict)}</p>
          <dl id="answers">${fit.answers.map(answerRow)}</dl>
          ${
            allowed &&
            html`
            <form id="target-form" onSubmit=${submitted(async () => (await send("target", target ?? state.target)) && setTarget(null))}>
              <label for="target">Time to reach</label>
              <input id="target" placeholder="70C" autocomplete="off" value=${target ?? state.target} onInput=${typed(setTarget)} />
              <button>Set</button>
            </form>`
          }
          ${refused("target")}
          <dl id="arrivals">${fit.arrivals.map((each) => answerRow(arrival(each, state.time)))}</dl>
          ${
            fit.caveats.length > 0 &&
            html`
            <details>
              <summary>${counted(fit.caveats.length, "caution")}</summary>
              <ul>${fit.caveats.map((text) => html`<li>${worded(text)}</li>`)}</ul>
            </details>`
          }
        </section>
        <section class="panel">
          <h2>Events</h2>
          <ol id="events" tabindex="0" aria-label="Events, newest first">${events.map(eventRow).reverse()}</ol>
        </section>
      </div>
    </div>`;
}

/** @param {Channel} channel @param {number} index @param {RunEvent[]} alarms */
function reading({ name, latest, unit, is_temperature, rate: rising }, index, alarms) {
  const isRead = typeof latest === "number";
  const alarmed = alarms.some((alarm) => alarm.channel === name);
  return html`
    <div class="${isRead ? "" : "fault"} ${alarmed ? "alarmed" : ""}" style="--colour: var(${colourOf(index)})">
      <dt>${name}</dt>
      <dd>${isRead ? html`${is_temperature ? latest.toFixed(2) : digits(latest)}<small> ${unit}</small>` : `⚠ ${latest ?? "no reading"}`}</dd>
      ${rising !== null && html`<dd class="rate">${rate(rising)}</dd>`}
    </div>`;
}

/** @param {Answer} answer */
const answerRow = ({ label, value, detail }) =>
  html`<div><dt>${label}</dt><dd class="value">${value}</dd><dd class="detail">${detail}</dd></div>`;

/** @param {RunEvent} event */
const eventRow = ({ time, kind, channel, text }) =>
  html`<li><span>${clock(time)}</span>${[kind, channel, text].filter(Boolean).join(" · ")}</li>`;

/** @param {Arrival} arrival @param {number} now @returns {Answer} */
function arrival({ name: label, time, overall }, now) {
  if (time === null) return { label, value: "never", detail: "The curve does not get there." };
  if (time <= now) return { label, value: "reached", detail: `at ${clock(time)}` };
  const [soonest, latest] = (overall ?? []).map((end) => (end === null ? "never" : clock(end)));
  const range = soonest === latest ? "" : ` (95 %: ${soonest} to ${latest})`;
  return { label, value: `in ${clock(time - now)}`, detail: `at ${clock(time)}${range}` };
}
