// Step 5: the fit, over the readings from which it was made.

import { html } from "../../shared/html.js";
import { Fields } from "../fields/fields.js";
import { Nothing, Page } from "../page.js";
import { channels } from "../reading.js";
import { Reminders } from "../reminders.js";
import { Answers, Latest, MoreAnswers, Standing, Warnings } from "../result.js";
import { isBudget, Sections, sectionsOf } from "../sections.js";
import { fieldsOf, listed, store } from "../store.js";
import { worded } from "../words.js";
import { useWork } from "../work.js";
import { FitPlot } from "./fit-plot.js";

export function NoData() {
  if (store.recording?.active) {
    return html`<${Nothing} steps=${[["record", "See the recording"]]}>${store.recording.name} is being recorded. It can be fitted here once it has stopped.<//>`;
  }
  return (
    store.form &&
    html`<${Nothing} steps=${[["data", "Choose a file"], ["record", "Record a run"]]}>There is no data to fit yet.<//>`
  );
}

/** With several columns and no probe named, the fit chooses. @param {{overlay: Outcome["overlay"]}} props */
const Chosen = ({ overlay }) =>
  overlay &&
  !listed(store.draft.options.probes).length &&
  channels().length > 1 &&
  html`
    <p class="reminder">No probe was named, so this is a fit of <b>${overlay.curves.map(({ name }) => name).join(", ")}</b>${worded(". Choose another under --probe.")}</p>`;

/** What limits the answers stands beside the plot. If there are none, the reason takes their place. @param {Outcome} outcome */
function placed(outcome) {
  const all = sectionsOf(outcome);
  const open = all.filter(({ heading }) => heading === "Not determined");
  const [above, beside] = outcome.answers.length
    ? [[], [...all.filter(isBudget), ...open]]
    : [open, all.filter(isBudget)];
  return { above, beside, below: all.filter((each) => ![...above, ...beside].includes(each)) };
}

export function FitStep() {
  const { call } = useWork("fit");
  if (!call) return html`<${Page} title="Fit"><${NoData} /><//>`;
  /** @param {(outcome: Outcome, draft: Draft) => Children} show */
  const latest = (show) => html`<${Latest} task="fit">${show}<//>`;
  const hasData = Boolean(store.draft.data);
  return html`
    <${Page} title="Fit" extra=${html`<${Standing} task="fit" doing="Fitting" />`} next=${["keep", "Keep the result"]}>
      <div class="columns">
        <div class="stack">
          ${latest(
            (outcome, draft) => html`
            <${Answers} answers=${outcome.answers} />
            <${Sections} sections=${placed(outcome).above} task="fit" draft=${draft} />`,
          )}
          ${hasData && html`<${FitPlot} key=${store.draft.data} />`}
          ${latest(
            (outcome, draft) => html`
            <${MoreAnswers} answers=${outcome.answers} />
            <${Sections} sections=${placed(outcome).below} figure=${!outcome.overlay} task="fit" draft=${draft} />`,
          )}
        </div>
        <div class="stack narrow">
          <${Reminders} />
          ${latest(
            (outcome, draft) => html`
            <${Chosen} overlay=${outcome.overlay} />
            <${Warnings} warnings=${outcome.warnings} />
            <${Sections} sections=${placed(outcome).beside} task="fit" draft=${draft} />`,
          )}
          ${
            hasData &&
            html`
            <section class="panel" key="window">
              <h2>The part that is fitted</h2>
              <${Fields} scope="experiment" fields=${fieldsOf("experiment", "window")} />
            </section>`
          }
        </div>
      </div>
    <//>`;
}
