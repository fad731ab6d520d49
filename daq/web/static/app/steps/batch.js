// A class's runs of one experiment, fitted alike and pooled.

import { useEffect } from "preact/hooks";
import { counted } from "../../shared/format.js";
import { html } from "../../shared/html.js";
import { chooseRuns, go } from "../actions.js";
import { Fields } from "../fields/fields.js";
import { isExperiment } from "../opening.js";
import { Nothing, Page } from "../page.js";
import { usePlotted } from "../reading.js";
import { Reminders } from "../reminders.js";
import { Latest, Standing } from "../result.js";
import { fieldsOf, listed, presetOf, store, valuesOf } from "../store.js";
import { refreshSources } from "../sync.js";
import { useWork } from "../work.js";
import { DropZone } from "./data.js";
import { WholeResult } from "./forward.js";

export function BatchStep() {
  const { call } = useWork("batch");
  usePlotted(null); // to know whether the runs are simulated
  const chosen = listed(valuesOf("batch").files);
  useEffect(() => void refreshSources(), [chosen.length]);
  const all = [...new Set([...chosen, ...store.sources.files.map(({ name }) => name)])]
    .filter((name) => !isExperiment(name))
    .sort();
  const lead = html`Many runs, fitted alike and pooled. Each is described by${" "}
    <button type="button" class="link" onClick=${() => go("experiment")}>the experiment${presetOf() ? `: ${presetOf()?.title}` : ""}</button>.`;
  return html`
    <${Page} title="Class batch" lead=${lead}>
      <div class="columns">
        <div class="stack">
          ${
            store.draft.command !== "fit"
              ? html`<${Nothing} steps=${[["experiment", "Choose an experiment"]]}>A batch is for a body that warms or cools, and the experiment is of another kind.<//>`
              : !chosen.length &&
                html`<${Nothing} steps=${[]}>Tick the runs of the class, or drop them on the page.<//>`
          }
          ${
            call &&
            html`
            <${Standing} task="batch" doing="Fitting the runs" />
            <${Latest} task="batch">
              ${(/** @type {Outcome} */ outcome, /** @type {Draft} */ draft) => html`
                <${WholeResult} task="batch" outcome=${outcome} draft=${draft} />`}
            <//>`
          }
        </div>
        <div class="stack">
          <${Reminders} />
          <section class="panel">
            <div class="row">
              <h2 class="wide">${counted(chosen.length, "run")} chosen</h2>
              <button type="button" class="link" onClick=${() => chooseRuns(all)}>All</button>
              <button type="button" class="link" onClick=${() => chooseRuns([])}>None</button>
            </div>
            <div class="ticks scrolling">
              ${all.map(
                (name) => html`
                <label key=${name}>
                  <input type="checkbox" checked=${chosen.includes(name)}
                    onChange=${() => chooseRuns(all.filter((each) => chosen.includes(each) !== (each === name)))} />${name}
                </label>`,
              )}
            </div>
          </section>
          <section class="panel narrow">
            <h2>The part that is fitted</h2>
            <p class="note">Each run is fitted whole, whatever was chosen under Fit, unless you choose a part here.</p>
            <${Fields} scope="batch" fields=${fieldsOf("batch")} more="Choose a part of every run" />
          </section>
          <${DropZone}><b>Drop more runs here</b><//>
        </div>
      </div>
    <//>`;
}
