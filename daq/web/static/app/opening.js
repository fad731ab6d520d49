// Files that are dropped on the page, or picked from the folder.

import { ask, query, Refusal } from "../shared/server.js";
import { chooseData, chooseRuns, matchProbes, replaceDraft } from "./actions.js";
import { listed, store, update, valuesOf } from "./store.js";

/** @param {string} name */
export const isExperiment = (name) => /\.toml$/i.test(name);

/** @param {string} name @param {Record<string, string>} [renamed] the names under which dropped files were kept */
export async function openFile(name, renamed = {}) {
  if (!isExperiment(name)) return chooseData(name);
  /** @type {Draft} */
  const opened = await ask(`api/open?${query({ name })}`);
  const own =
    Object.entries(renamed).find(([dropped]) => dropped === opened.data.split("/").at(-1))?.[1] ?? opened.data;
  update({ following: "", step: "experiment" });
  replaceDraft({ ...opened, data: own || Object.values(renamed)[0] || store.draft.data }, `Opened ${name}.`);
  if (!own) await matchProbes();
}

/** Copy files into the workbench's folder, and use them. @param {File[]} files */
export async function takeFiles(files) {
  const { folder, largest_upload: limit } = store.introduction;
  if (files.filter(({ name }) => isExperiment(name)).length > 1)
    throw new Refusal("Drop one experiment file at a time.");
  /** @type {Record<string, string>} */
  const runs = {};
  let experiment = "";
  for (const file of files) {
    if (file.size > limit) {
      throw new Refusal(
        `${file.name} is over the limit of ${limit / 1e6} MB: copy it into ${folder}, and open it from the list.`,
      );
    }
    update({ notice: { text: `Copying ${file.name}…` } });
    const { name } = await ask(`api/upload?${query({ name: file.name })}`, file);
    if (isExperiment(name)) experiment = name;
    else runs[file.name] = name;
  }
  const names = Object.values(runs);
  const isClass = store.step === "batch" || names.length > 1;
  update({ notice: null });
  if (experiment) await openFile(experiment, runs);
  if (isClass) {
    update({ step: "batch" });
    await chooseRuns([...new Set([...listed(valuesOf("batch").files), ...names])]);
  } else if (names.length && !experiment) {
    update({ step: "data" });
    await chooseData(names[0]);
  }
}
