// Step 5: the fit, over the readings from which it was made.

import { html } from "../../shared/html.js";
import { go } from "../actions.js";
import { isBare } from "../fields/controls.js";
import { Fields } from "../fields/fields.js";
import { Nothing, Page } from "../page.js";
import { isSimulated } from "../reading.js";
import { Answers, Latest, MoreAnswers, Standing, Warnings } from "../result.js";
import { isBudget, Sections, sectionsOf } from "../sections.js";
import { fieldsOf, presetOf, store } from "../store.js";
import { useWork } from "../work.js";
import { FitPlot } from "./fit-plot.js";

export const NoData = () =>
  store.form &&
  html`<${Nothing} steps=${[["data", "Choose a file"], ["record", "Record a run"]]}>There is no data to fit yet.<//>`;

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
          <${Unchanged} />
          ${latest(
            (outcome, draft) => html`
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

/** A preset's numbers are not the user's measurements, and nothing else could tell that they were left in. */
export function Unchanged() {
  const [start, { options }] = [presetOf()?.draft.options ?? {}, store.draft];
  const left = fieldsOf("experiment").filter(
    ({ name, kind }) => (kind === "quantity" || name === "material") && start[name] && options[name] === start[name],
  );
  const aside = store.form?.set_aside ?? [];
  const sentences = [
    !isSimulated() &&
      left.length > 0 &&
      `Still as in the preset: ${left.map(({ name, label, unit }) => `${label.toLowerCase()} ${options[name]}${isBare(`${options[name]}`) ? ` ${unit}` : ""}`).join(", ")}.`,
    aside.length > 0 &&
      `Not used, since it does not apply: ${aside.map(({ label }) => label.toLowerCase()).join(", ")}.`,
  ].filter(Boolean);
  return (
    sentences.length > 0 &&
    html`
    <p class="reminder">${sentences.join(" ")} <button type="button" class="link" onClick=${() => go("experiment")}>Check the experiment</button></p>`
  );
}
