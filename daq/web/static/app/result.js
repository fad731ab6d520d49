// A result: how it stands, its answers and its warnings.

import { html } from "../shared/html.js";
import { store } from "./store.js";
import { unbroken, worded } from "./words.js";
import { cancel, run, standing } from "./work.js";

const HEADLINES = 4;

/**
 * The line that says whether what is shown can be believed.
 * @param {{task: string, doing: string}} props
 */
export function Standing({ task, doing }) {
  const { job, fault, current, needsAsking, call } = standing(task);
  const again = needsAsking && html`<button type="button" onClick=${() => run(task)}>Try again</button>`;
  const old = job?.last && !current ? "The numbers below are out of date." : "";
  if (fault && fault === store.trouble) return again;
  if (fault) {
    return html`<div class="standing bad" role="alert"><p>${worded(fault)} ${old}</p>${again}</div>`;
  }
  if (job?.state === "running") {
    const seconds = Math.floor((Date.now() - job.began) / 1000);
    return html`
      <div class="standing">
        <p role="status">${doing}… ${old}</p>
        <span class="note">${[job.progress.text, seconds ? `${seconds} s` : ""].filter(Boolean).join(" · ")}</span>
        ${job.progress.share === null ? html`<progress key="open" aria-label=${doing} />` : html`<progress aria-label=${doing} value=${job.progress.share} />`}
        <button type="button" onClick=${() => cancel(task)}>Cancel</button>
      </div>`;
  }
  if (needsAsking) {
    const cause = job?.state === "cancelled" ? "Cancelled." : "The file has changed.";
    return html`<div class="standing bad"><p role="status">${cause} ${old}</p>${again}</div>`;
  }
  if (!call) return null;
  return html`<div class="standing ${current ? "current" : ""}"><p role="status">${current ? job?.last?.outcome.subtitle || "Done." : `Checking… ${old}`}</p></div>`;
}

/**
 * Shows parts of a task's latest result, and strikes them out if that is not current.
 * @param {{task: string, children: (outcome: Outcome, draft: Draft) => Children}} props
 */
export function Latest({ task, children: show }) {
  const { job, current } = standing(task);
  return (
    job?.last &&
    html`<div class="stack result ${current ? "" : "stale"}" inert=${!current}>${show(job.last.outcome, job.last.draft)}</div>`
  );
}

/** @param {{answers: Answer[]}} props */
export const Answers = ({ answers }) =>
  answers.length > 0 &&
  html`
    <dl class="answers">
      ${answers.slice(0, HEADLINES).map(({ label, value, detail }) => html`<div><dt>${label}</dt><dd class="value">${unbroken(value)}</dd><dd class="note">${unbroken(detail)}</dd></div>`)}
    </dl>`;

/** @param {{answers: Answer[]}} props */
export const MoreAnswers = ({ answers }) =>
  answers.length > HEADLINES &&
  html`
    <section class="panel" aria-label="More answers">
      <table>
        ${answers.slice(HEADLINES).map(({ label, value, detail }) => html`<tr><th scope="row">${label}</th><td>${value}</td><td class="note">${detail}</td></tr>`)}
      </table>
    </section>`;

/** @param {{warnings: Outcome["warnings"]}} props */
export const Warnings = ({ warnings }) =>
  warnings.map(
    ({ finding, remedy }) => html`
    <div class="warning">
      <p><b>⚠ Warning.</b> ${worded(finding)}</p>
      ${remedy && html`<p class="remedy"><b>What to do.</b> ${worded(remedy)}</p>`}
    </div>`,
  );
