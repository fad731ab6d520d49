// What this tab holds. The draft and the step outlive a reload, and everything else comes from the server.

import { recall, remember } from "../shared/memory.js";
import { token } from "../shared/server.js";

/** @type {Draft} */
export const EMPTY = { command: "fit", data: "", preset: "", options: {}, tasks: {} };

export const store = {
  draft: EMPTY,
  step: "data",
  /** The name of a recording that becomes this tab's data when it ends. */
  following: "",
  /** The name of a recording that has ended, and that this tab has done with. */
  dismissed: "",
  introduction: /** @type {Introduction} */ ({}),
  form: /** @type {Form | null} */ (null),
  /** The draft that the form is for. Until that is the current one, no result is current. */
  formFor: /** @type {Draft | null} */ (null),
  sources: /** @type {Sources} */ ({ files: [], ports: [] }),
  recording: /** @type {Recording | null} */ (null),
  liveZoom: /** @type {Span | null} */ (null),
  jobs: /** @type {Record<string, Job | undefined>} */ ({}),
  /** The id of a field to show and focus. */
  sought: "",
  notice: /** @type {{text: string, bad?: boolean, undo?: Draft} | null} */ (null),
  trouble: "",
};

/** @type {((before: typeof store) => void)[]} */
const listeners = [];

/** @param {(before: typeof store) => void} listener */
export const onChange = (listener) => listeners.push(listener);

/** @param {Partial<typeof store>} changes */
export function update(changes) {
  const before = { ...store };
  Object.assign(store, changes);
  // A tab that turns to other data no longer speaks for the recording.
  if (store.draft.data) store.following = "";
  const { draft, step, following } = store;
  if (draft !== before.draft || step !== before.step || following !== before.following) {
    // The second is for a tab that is opened later.
    for (const place of /** @type {const} */ (["sessionStorage", "localStorage"])) {
      remember(place, "workbench", { token, kept: { draft, step, following } });
    }
  }
  for (const listener of listeners) listener(before);
}

/**
 * Return what was kept, unless that was for an earlier workbench at this address.
 * @param {"localStorage" | "sessionStorage"} place
 * @returns {Pick<typeof store, "draft" | "step" | "following"> | null}
 */
export function kept(place) {
  const found = recall(place, "workbench");
  return found?.token === token ? found.kept : null;
}

/** Return the values of a scope, which is "experiment" or a task. @param {string} scope @returns {Typed} */
export const valuesOf = (scope) => (scope === "experiment" ? store.draft.options : (store.draft.tasks[scope] ?? {}));

/** Set values in a scope, and remove those that are undefined. @param {string} scope @param {Record<string, Value | undefined>} changes */
export function edit(scope, changes) {
  const values = changed(valuesOf(scope), changes);
  const { draft } = store;
  update({
    draft:
      scope === "experiment" ? { ...draft, options: values } : { ...draft, tasks: { ...draft.tasks, [scope]: values } },
  });
}

/** @param {Typed} values @param {Record<string, Value | undefined>} changes @returns {Typed} */
export const changed = (values, changes) =>
  /** @type {Typed} */ (
    Object.fromEntries(Object.entries({ ...values, ...changes }).filter(([, value]) => value !== undefined))
  );

/** @param {Value | undefined} value @returns {string[]} */
export const listed = (value) => (Array.isArray(value) ? value : value ? [String(value)] : []);

/** @param {string} scope @param {string[]} groups */
export const fieldsOf = (scope, ...groups) =>
  (store.form?.fields[scope] ?? []).filter((field) => !groups.length || groups.includes(field.group));

export const presetOf = () => store.introduction.presets.find((each) => each.name === store.draft.preset);
