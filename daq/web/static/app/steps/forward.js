// Step 3, the plan, and the two tools that likewise work forwards from the experiment: predict and solve.

import { useMemo } from "preact/hooks";
import { Plot } from "../../plot.js";
import { html } from "../../shared/html.js";
import { Fields } from "../fields/fields.js";
import { splitProbe } from "../fields/probe.js";
import { Takeaway } from "../keeping.js";
import { Nothing, Page } from "../page.js";
import { inUnits, titleOf } from "../reading.js";
import { Answers, Latest, MoreAnswers, Standing, Warnings } from "../result.js";
import { Sections, sectionsOf } from "../sections.js";
import { edit, fieldsOf, listed, store, valuesOf } from "../store.js";
import { standing, useWork } from "../work.js";

/** @type {Record<string, {title: string, lead: string, own: string, doing: string, next?: [string, string]}>} */
const WORDS = {
  plan: {
    title: "Plan",
    lead: "What to expect of the run, before you make it. Everything here is simulated.",
    own: "The run",
    doing: "Rehearsing the run",
    next: ["record", "Record"],
  },
  predict: {
    title: "Predict",
    lead: "The temperature and the heat transferred, at a time that you choose.",
    own: "The question",
    doing: "Predicting",
  },
  solve: {
    title: "Solve",
    lead: "The one unknown that brings the body to a temperature.",
    own: "The question",
    doing: "Solving",
  },
};

/** @param {{task: string}} props */
export function ForwardStep({ task }) {
  const { call } = useWork(task);
  const { own, doing, ...page } = WORDS[task];
  const fit = standing("fit");
  const found = (fit.current && fit.job?.last?.outcome.values) || {};
  // τ and h say the same thing twice, and h carries over to another size.
  const fitted = fieldsOf("guesses")
    .filter(
      ({ name, main }) => (main || name in valuesOf("guesses")) && found[name] != null && !(name === "tau" && found.h),
    )
    .map(({ name }) => [name, String(Number(found[name]?.toPrecision(4)))]);
  if (!call) {
    return html`
      <${Page} ...${page}>
        ${
          store.form &&
          html`<${Nothing} steps=${[["experiment", "Choose an experiment"], ["fit", "Go to the fit"]]}>
          This is for a body that warms or cools, and the experiment is of another kind.
        <//>`
        }
      <//>`;
  }
  return html`
    <${Page} ...${page}>
      <div class="columns">
        <div class="stack">
          <${Standing} task=${task} doing=${doing} />
          <${Latest} task=${task}>
            ${(/** @type {Outcome} */ outcome, /** @type {Draft} */ draft) => html`
              ${task !== "plan" && html`<h2>${outcome.title}</h2>`}
              <${WholeResult} task=${task} outcome=${outcome} draft=${draft} />`}
          <//>
        </div>
        <div class="stack narrow">
          ${
            store.draft.command === "fit" &&
            html`
            <section class="panel"><h2>${own}</h2><${Fields} scope=${task} fields=${fieldsOf(task)} /></section>`
          }
          <section class="panel">
            <h2>Your guesses</h2>
            <p class="note">These stand in for what the experiment leaves open. A fit never sees them.</p>
            <${Fields} scope="guesses" fields=${fieldsOf("guesses")} more="More guesses" />
            ${fitted.length > 0 && html`<button type="button" onClick=${() => edit("guesses", Object.fromEntries(fitted))}>Use the fitted values</button>`}
          </section>
        </div>
      </div>
    <//>`;
}

/** A result in one column, from its answers to its files. @param {{task: string, outcome: Outcome, draft: Draft}} props */
export const WholeResult = ({ task, outcome, draft }) => html`
  <${Answers} answers=${outcome.answers} />
  <${MoreAnswers} answers=${outcome.answers} />
  <${Warnings} warnings=${outcome.warnings} />
  ${outcome.expected && html`<${Expected} expected=${outcome.expected} />`}
  <${Sections} sections=${sectionsOf(outcome)} figure=${!outcome.expected} task=${task} draft=${draft} />
  <${Takeaway} task=${task} outcome=${outcome} />`;

/** @param {{expected: NonNullable<Outcome["expected"]>}} props */
function Expected({ expected }) {
  const { axis, channels } = expected;
  const nameOf = (/** @type {number} */ index) => splitProbe(listed(store.draft.options.probes)[index] ?? "")[0];
  const picture = useMemo(
    () => ({
      axis,
      traces: channels.map((each, index) => inUnits({ ...each, name: nameOf(index) || each.name })),
      title: titleOf(channels),
    }),
    [expected],
  );
  return html`
    <section class="panel short">
      <h2>The readings to expect <span class="badge">Simulated</span></h2>
      <${Plot} picture=${picture} label="What each probe should read, against time" />
    </section>`;
}
