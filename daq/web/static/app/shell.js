// What surrounds every step: the way between them, the state of the recording, and notices.

import { useEffect } from "preact/hooks";
import { baseName, clock } from "../shared/format.js";
import { html } from "../shared/html.js";
import { ThemeButton } from "../shared/theme.js";
import { go } from "./actions.js";
import { BatchStep } from "./steps/batch.js";
import { DataStep } from "./steps/data.js";
import { ExperimentStep } from "./steps/experiment.js";
import { FitStep } from "./steps/fit.js";
import { ForwardStep } from "./steps/forward.js";
import { KeepStep } from "./steps/keep.js";
import { RecordStep } from "./steps/record.js";
import { presetOf, store, update, valuesOf } from "./store.js";
import { worded } from "./words.js";
import { standing } from "./work.js";

/** @type {Record<string, [string, (props: {task: string}) => Children]>} */
export const STEPS = {
  data: ["Data", DataStep],
  experiment: ["Experiment", ExperimentStep],
  plan: ["Plan", ForwardStep],
  record: ["Record", RecordStep],
  fit: ["Fit", FitStep],
  keep: ["Keep", KeepStep],
  predict: ["Predict", ForwardStep],
  solve: ["Solve", ForwardStep],
  batch: ["Class batch", BatchStep],
};
const NOTICE = 15_000; // ms for which good news is shown
const PATH = 6; // of the steps; the rest are tools

/** Return a few words on how a step stands. @param {string} step */
function summary(step) {
  const { draft, recording } = store;
  if (step === "data")
    return draft.data || (valuesOf("record").simulator ? "simulator" : valuesOf("record").port ? "device" : "");
  if (step === "experiment")
    return store.form?.fields.experiment.some((field) => field.error) ? "⚠ check it" : presetOf()?.title;
  if (step === "record") return recording?.active ? `● ${clock(recording.state.time)}` : "";
  const { current, job } = standing("fit");
  const first = job?.last?.outcome.answers[0];
  return step === "fit" && current && first ? `${first.label.length > 2 ? "" : first.label} ${first.value}` : "";
}

export function Shell() {
  const { step, notice, trouble, recording } = store;
  useEffect(() => {
    const timer = notice && !notice.bad ? setTimeout(() => update({ notice: null }), NOTICE) : 0;
    return () => clearTimeout(timer);
  }, [notice]);
  const names = Object.keys(STEPS);
  const link = (/** @type {string} */ name, /** @type {number} */ index) => html`
    <li>
      <button type="button" aria-current=${name === step ? "step" : undefined} onClick=${() => go(name)}>
        ${index >= 0 && html`<span class="count" aria-hidden="true">${index + 1}</span>`}
        <span>${STEPS[name][0]}<small>${summary(name)}</small></span>
      </button>
    </li>`;
  const elsewhere = recording?.active && step !== "record" ? recording.state : null;
  const alarm = elsewhere?.alarms[0];
  return html`
    <nav aria-label="Steps">
      <div class="brand"><img src="shared/icon.svg" alt="" /><b>thermodaq</b></div>
      <ol>${names.slice(0, PATH).map(link)}</ol>
      <ul aria-label="Tools">${names.slice(PATH).map((name) => link(name, -1))}</ul>
      <div class="foot"><span class="note" title=${store.introduction.folder}>${baseName(store.introduction.folder)}</span><${ThemeButton} /></div>
    </nav>
    <main>
      ${trouble && html`<div class="standing bad" role="alert"><p>${trouble}</p></div>`}
      ${
        elsewhere &&
        (alarm || !elsewhere.healthy) &&
        html`
        <div class="standing bad" role="alert">
          <p>${alarm ? `⚠ Alarm: ${alarm.channel} ${alarm.text}` : `Recording: ${elsewhere.connection}`}</p>
          <button type="button" onClick=${() => go("record")}>See the recording</button>
        </div>`
      }
      <${STEPS[step][1]} key=${step} task=${step} />
      <div class="notice ${notice?.bad ? "bad" : ""}" role="status">
        ${
          notice &&
          html`
          <p>${worded(notice.text)}</p>
          ${notice.undo && html`<button type="button" onClick=${() => update({ draft: notice.undo, notice: null })}>Undo</button>`}
          <button type="button" class="quiet" aria-label="Dismiss" onClick=${() => update({ notice: null })}>×</button>`
        }
      </div>
    </main>`;
}
