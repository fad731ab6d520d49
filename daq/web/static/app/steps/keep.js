// Step 6: the report, the data and the experiment, to take away.

import { useState } from "preact/hooks";
import { baseName } from "../../shared/format.js";
import { html } from "../../shared/html.js";
import { ask, query, reason, request } from "../../shared/server.js";
import { Download, Export, Repeat, stemOf } from "../keeping.js";
import { Page } from "../page.js";
import { Reminders } from "../reminders.js";
import { Answers, Latest, Standing, Warnings } from "../result.js";
import { store } from "../store.js";
import { useWork } from "../work.js";
import { NoData } from "./fit.js";

export function KeepStep() {
  const { call, job } = useWork("fit");
  const { data } = store.draft;
  const original = async (/** @type {AbortSignal} */ signal) =>
    (await request(`api/file?${query({ name: data })}`, undefined, signal)).blob();
  return html`
    <${Page} title="Keep" extra=${html`<${Standing} task="fit" doing="Fitting" />`}>
      ${!call && html`<${NoData} />`}
      ${call && html`<${Latest} task="fit">${(/** @type {Outcome} */ { answers, warnings }) => html`<${Answers} answers=${answers} /><${Warnings} warnings=${warnings} />`}<//>`}
      <${Reminders} />
      <div class="columns even">
        <div class="stack">
          ${
            call &&
            html`
            <section class="panel">
              <h2>Report</h2>
              <p class="note">The answers, the plots, what limits them, and all that is needed to repeat them.</p>
              <div class="row"><${Export} task="fit" kind="pdf" primary=${true}>PDF report<//><${Export} task="fit" kind="html">HTML report<//></div>
            </section>
            <section class="panel">
              <h2>Data</h2>
              <div class="row">
                ${data && html`<${Download} name=${baseName(data)} get=${original}>The data file<//>`}
                ${job?.last?.outcome.has_table && html`<${Export} task="fit" kind="csv" suffix="-curves">The fitted curves (CSV)<//>`}
              </div>
            </section>`
          }
          <${Experiment} />
        </div>
        <${Repeat} task="fit" />
      </div>
    <//>`;
}

function Experiment() {
  const [saved, setSaved] = useState({ text: "", bad: false });
  const text = async (/** @type {AbortSignal} */ signal) =>
    new Blob([(await ask("api/experiment", store.draft, signal)).text]);
  const save = () =>
    ask(`api/save?${query({ name: stemOf("fit") })}`, store.draft).then(
      ({ name }) => setSaved({ text: `Saved as ${name}. It is now in the list under Data.`, bad: false }),
      (error) => setSaved({ text: reason(error), bad: true }),
    );
  return html`
    <section class="panel">
      <h2>Experiment file</h2>
      <p class="note">It opens here again as it is now, and the command line reads it too.</p>
      <div class="row">
        <button type="button" onClick=${save}>Save in the folder</button>
        <${Download} name="${stemOf("fit")}.toml" get=${text}>Download the experiment<//>
      </div>
      <p class=${saved.bad ? "error" : "note"} role="status">${saved.text}</p>
    </section>`;
}
