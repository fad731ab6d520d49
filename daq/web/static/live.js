// The live page of `record --live` and `watch`. It holds no state of its own, so a reload loses nothing.

import { render } from "preact";
import { ring } from "./shared/bell.js";
import { html } from "./shared/html.js";
import { Connection, Monitor } from "./shared/monitor.js";
import { ask, pause, query } from "./shared/server.js";
import { ThemeButton } from "./shared/theme.js";

/** @type {LiveState | null} */
let state = null;
/** @type {Span | null} */
let zoom = null;
let trouble = "";
let closed = false;

/** @param {Span | null} span */
function setZoom(span) {
  zoom = span;
  show();
}

async function close() {
  closed = await ask("close", {}).then(Boolean, () => false);
  show();
}

function show() {
  if (!state) return;
  ring(state.ended ? [] : state.alarms);
  document.title = `${state.alarms.length ? "⚠ Alarm · " : ""}${state.file} · thermodaq`;
  const page = html`
    <header>
      <img src="shared/icon.svg" alt="" />
      <h1>thermodaq <span class="note">${state.file}</span></h1>
      <${Connection} state=${state} trouble=${closed ? "Closed" : trouble} />
      <${ThemeButton} />
    </header>
    <main>
      <${Monitor} state=${state} routes="" zoom=${zoom} setZoom=${setZoom}>
        ${
          !closed &&
          html`
          <a id="report" class="button primary" href="report.html" target="_blank">Open report</a>
          <a class="button" href="report.pdf" download>Save PDF</a>
          <a class="button" href="report.html" download>Save HTML</a>
          <a class="button" href="curves.csv" download>Save curves</a>
          <button id="close" type="button" onClick=${close}>Close</button>`
        }
      <//>
    </main>`;
  render(page, /** @type {HTMLElement} */ (document.getElementById("page")));
}

for (let wait; !closed; wait = 1) {
  const wasOver = state?.ended;
  /** @type {LiveState | null} */
  const latest = await ask(`state?${query({ wait, from: zoom?.[0], to: zoom?.[1] })}`).catch(() => null);
  trouble = latest ? "" : "No contact with thermodaq";
  state = latest ?? state;
  try {
    show();
  } catch (error) {
    // One bad frame must not end the updates.
    reportError(error);
  }
  if (state?.ended && !wasOver && document.activeElement?.id !== "target") document.getElementById("report")?.focus();
  if (!latest) await pause(2);
}
