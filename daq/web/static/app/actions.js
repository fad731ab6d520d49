// What the user's larger choices do to the draft: its data, a preset, a source to record from.

import { ask, reason } from "../shared/server.js";
import { changed, EMPTY, edit, fieldsOf, listed, store, update, valuesOf } from "./store.js";

/** @param {string} step */
export const go = (step) => update({ step, notice: null });

/** @param {unknown} error */
export const complain = (error) => update({ notice: { text: reason(error), bad: true } });

/** Return the fields that speak of one file: how it is read, its columns, and its moments. */
const ofTheFile = () =>
  fieldsOf("experiment").filter(({ group, kind }) => group === "reading" || group === "window" || kind === "column");

/** Return the value that a column stands in for: `ambient` for `ambient_column`. @param {string} name */
const counterpart = (name) => name.match(/^(.*)_column$/)?.[1] ?? "";

/** Set an option. A column takes the place of its value, which is kept as a guess. @param {string} name @param {Value | undefined} value */
export function setOption(name, value) {
  const replaced = counterpart(name);
  const before = store.draft.options[replaced];
  if (value && before) edit("guesses", { [replaced]: before });
  edit("experiment", { [name]: value, ...(value && before ? { [replaced]: undefined } : {}) });
}

/** @param {string} name the file, or nothing */
export async function chooseData(name) {
  const { draft } = store;
  const stale =
    draft.data && draft.data !== name ? ofTheFile().filter((field) => listed(draft.options[field.name]).length) : [];
  const back = stale.map((field) => counterpart(field.name)).filter((each) => valuesOf("guesses")[each]);
  const options = changed(draft.options, {
    ...Object.fromEntries(stale.map((field) => [field.name, undefined])),
    ...Object.fromEntries(back.map((each) => [each, valuesOf("guesses")[each]])),
  });
  const text = `Cleared, since it was for ${draft.data}: ${stale.map(({ label }) => label).join("; ")}.`;
  update({ draft: { ...draft, data: name, options }, ...(stale.length ? { notice: { text, undo: draft } } : {}) });
  await matchProbes();
}

/** One of a batch's runs is also the data, so that the probes are paired with their columns. @param {string[]} files */
export async function chooseRuns(files) {
  edit("batch", { files });
  if (files.length && !files.includes(store.draft.data)) await chooseData(files[0]);
}

export async function matchProbes() {
  const { draft } = store;
  if (!draft.data || !draft.options.probes) return;
  /** @type {Draft | null} */
  const matched = await ask("api/match", draft).catch(() => null); // the Data step says why it cannot be read
  const untouched = store.draft.data === draft.data && store.draft.options.probes === draft.options.probes;
  if (matched && untouched && String(matched.options.probes) !== String(draft.options.probes)) {
    edit("experiment", { probes: matched.options.probes });
  }
}

/** Put another draft in the place of this one, and offer to undo that if work is lost. @param {Draft} draft */
export function replaceDraft(draft, text = "") {
  const undo = isOwnWork(store.draft) ? store.draft : store.notice?.undo;
  update({ draft, notice: undo || text ? { text: text || "The experiment was replaced.", undo } : null });
}

/** Start again from a preset, keeping the data and what was said about it. @param {Draft} start */
export async function startFrom(start) {
  const { draft } = store;
  // A time of death needs no file, and one that another experiment has used is no body's log.
  const isUsed =
    start.command === "time-of-death" && draft.command !== start.command && store.jobs.fit?.call.files[draft.data];
  const [names, options] = [isUsed ? [] : ofTheFile().map(({ name }) => name), { ...start.options }];
  const own = Object.entries(draft.options).filter(([name]) => names.includes(name) && name !== "probes");
  for (const [name] of own) delete options[counterpart(name)];
  const { record = {}, batch = {} } = draft.tasks;
  replaceDraft({
    ...start,
    data: isUsed ? "" : draft.data,
    options: { ...options, ...Object.fromEntries(own) },
    tasks: { ...start.tasks, record, batch },
  });
  await matchProbes();
}

/** Whether anything differs from the preset, apart from what was said of the file. @param {Draft} draft */
function isOwnWork(draft) {
  const names = ofTheFile().map(({ name }) => name);
  const work = (/** @type {Draft} */ { options, tasks }) =>
    [
      ...Object.entries(options).filter(([name]) => !names.includes(name) && name !== "probes"),
      ...listed(options.probes).map((probe) => probe.match(/@[^@]*$/)?.[0] ?? ""),
      ...["guesses", "plan", "predict", "solve"].flatMap((task) => Object.entries(tasks[task] ?? {})),
    ].map(String);
  const start = work(store.introduction.presets.find((each) => each.name === draft.preset)?.draft ?? EMPTY);
  return work(draft).some((each) => each && !start.includes(each));
}

/** @param {{port?: string, simulator?: string}} source */
export async function chooseSource({ port, simulator }) {
  const preset = store.introduction.presets.find((each) => simulator && each.simulator === simulator);
  await chooseData("");
  if (preset && preset.name !== store.draft.preset) await startFrom(preset.draft);
  edit("record", { port, simulator });
  update({ step: "experiment", dismissed: store.recording?.active ? "" : (store.recording?.name ?? "") });
}
