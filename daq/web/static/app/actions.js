// What the user's larger choices do to the draft: data, a preset, a file dropped, a recording.

import { ask, query, Refusal, reason } from "../shared/server.js";
import { changed, EMPTY, edit, fieldsOf, listed, store, update, valuesOf } from "./store.js";

/** @param {string} step */
export const go = (step) => update({ step, notice: null });

/** @param {string} name */
export const isExperiment = (name) => /\.toml$/i.test(name);

/** @param {unknown} error */
export const complain = (error) => update({ notice: { text: reason(error), bad: true } });

/** Return the names of the options that speak of one file: how it is read, its columns, and its moments. */
const ofTheFile = () =>
  fieldsOf("experiment")
    .filter(({ group, kind }) => group === "reading" || group === "window" || kind === "column")
    .map(({ name }) => name);

/** @param {string} name the file, or nothing */
export async function chooseData(name) {
  const { draft } = store;
  const stale = draft.data && draft.data !== name ? ofTheFile() : [];
  // A column that stood in for a value gives that value back.
  const back = stale
    .filter((each) => draft.options[each])
    .map(counterpart)
    .filter((each) => each && valuesOf("guesses")[each]);
  const options = changed(draft.options, {
    ...Object.fromEntries(stale.map((each) => [each, undefined])),
    ...Object.fromEntries(back.map((each) => [each, valuesOf("guesses")[each]])),
  });
  update({ draft: { ...draft, data: name, options } });
  await matchProbes();
}

/** One of a batch's runs is also the data, so that the probes are paired with their columns. @param {string[]} files */
export async function chooseRuns(files) {
  edit("batch", { files });
  if (files.length && !files.includes(store.draft.data)) await chooseData(files[0]);
}

/** Return the value that a column stands in for: `ambient` for `ambient_column`. @param {string} name */
export const counterpart = (name) => name.match(/^(.*)_column$/)?.[1] ?? "";

export async function matchProbes() {
  const { draft } = store;
  if (!draft.data || !fieldsOf("experiment").length || !draft.options.probes) return;
  /** @type {Draft | null} */
  const matched = await ask("api/match", draft).catch(() => null); // the Data step says why it cannot be read
  const untouched = store.draft.data === draft.data && store.draft.options.probes === draft.options.probes;
  if (matched && untouched && String(matched.options.probes) !== String(draft.options.probes)) {
    edit("experiment", { probes: matched.options.probes });
  }
}

/** Start again from a preset, keeping the data and what was said about it. @param {Draft} start */
export async function startFrom(start) {
  const { draft } = store;
  const [names, options] = [ofTheFile(), { ...start.options }];
  const own = Object.entries(draft.options).filter(([name]) => names.includes(name) && name !== "probes");
  for (const [name] of own) delete options[counterpart(name)];
  const { record = {}, batch = {} } = draft.tasks;
  update({
    draft: {
      ...start,
      data: draft.data,
      options: { ...options, ...Object.fromEntries(own) },
      tasks: { ...start.tasks, record, batch },
    },
    notice: isOwnWork(draft) ? { text: "The experiment was replaced.", undo: draft } : null,
  });
  await matchProbes();
}

/** Whether anything has been typed that a preset would replace. @param {Draft} draft */
function isOwnWork({ preset, options }) {
  const start = store.introduction.presets.find((each) => each.name === preset)?.draft ?? EMPTY;
  const names = [...ofTheFile(), "probes"];
  return Object.entries(options).some(
    ([name, value]) => !names.includes(name) && String(value) !== String(start.options[name]),
  );
}

/** @param {string} name @param {Record<string, string>} [renamed] the names under which dropped files were kept */
export async function openFile(name, renamed = {}) {
  if (!isExperiment(name)) return chooseData(name);
  /** @type {Draft} */
  const opened = await ask(`api/open?${query({ name })}`);
  const before = store.draft;
  const data =
    Object.entries(renamed).find(([dropped]) => dropped === opened.data.split("/").at(-1))?.[1] ?? opened.data;
  update({
    draft: { ...opened, data: data || before.data },
    notice: { text: `Opened ${name}.`, undo: isOwnWork(before) ? before : undefined },
    step: "experiment",
  });
  if (!data) await (Object.keys(renamed).length ? chooseData(Object.values(renamed)[0]) : matchProbes());
}

/** Copy files into the workbench's folder, and use them. @param {File[]} files */
export async function takeFiles(files) {
  /** @type {Record<string, string>} */
  const runs = {};
  let experiment = "";
  for (const file of files) {
    if (file.size > store.introduction.largest_upload) {
      const limit = store.introduction.largest_upload / 1e6;
      throw new Refusal(
        `${file.name} is over the limit of ${limit} MB: copy it into ${store.introduction.folder}, and open it from the list.`,
        0,
      );
    }
    update({ notice: { text: `Copying ${file.name}…` } });
    const { name } = await ask(`api/upload?${query({ name: file.name })}`, file);
    if (isExperiment(name)) experiment = name;
    else runs[file.name] = name;
  }
  const names = Object.values(runs);
  const isClass = store.step === "batch" || names.length > 1;
  update({ notice: null, step: isClass ? "batch" : "data" });
  if (experiment) await openFile(experiment, runs);
  if (isClass) {
    go("batch");
    await chooseRuns([...new Set([...listed(valuesOf("batch").files), ...names])]);
  } else if (names.length && !experiment) {
    await chooseData(names[0]);
  }
}

/** @param {{port?: string, simulator?: string}} source */
export async function chooseSource({ port, simulator }) {
  const preset = store.introduction.presets.find((each) => simulator && each.simulator === simulator);
  await chooseData("");
  if (preset && preset.name !== store.draft.preset) await startFrom(preset.draft);
  edit("record", { port, simulator });
  update({ step: "experiment" });
}
