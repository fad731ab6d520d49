// Keeping in step with the server: the form for the draft, the recording, and the state of the files.

import { ask, pause, query, reason } from "../shared/server.js";
import { chooseData } from "./actions.js";
import { onChange, store, update } from "./store.js";

const TYPING = 300; // ms without a key, after which a value is checked
const IDLE = 1.5; // seconds between looks at the server, when nothing is being recorded
let timer = 0;

export async function refreshForm() {
  const { draft, following, recording } = store;
  try {
    /** @type {Form} */
    const form = await ask("api/form", draft);
    if (draft !== store.draft) return;
    update({ form, formFor: draft });
    if (recording?.active && recording.name === following) await ask("api/describe", draft);
  } catch (error) {
    if (draft === store.draft) update({ notice: { text: reason(error), bad: true } });
  }
}

onChange((before) => {
  if (store.draft === before.draft) return;
  clearTimeout(timer);
  timer = setTimeout(refreshForm, document.activeElement?.matches("input:not([type])") ? TYPING : 0);
});

export async function refreshSources() {
  /** @type {Sources} */
  const sources = await ask("api/sources").catch(() => store.sources);
  if (JSON.stringify(sources) !== JSON.stringify(store.sources)) update({ sources });
}

/** @param {boolean} wait */
export async function refreshStatus(wait) {
  const stamps = Object.assign({}, ...Object.values(store.form?.calls ?? {}).map((call) => call?.files));
  const [from, to] = store.liveZoom ?? [];
  const asked = query({ wait: wait ? 1 : undefined, curves: store.step === "record" ? 1 : undefined, from, to });
  /** @type {{stamps: Record<string, string>, recording: Recording | null}} */
  const status = await ask(`api/status?${asked}`, { files: Object.keys(stamps) });
  const { recording } = status;
  const wasLost = Boolean(store.trouble);
  if (wasLost || JSON.stringify(recording) !== JSON.stringify(store.recording)) update({ recording, trouble: "" });
  if (wasLost || Object.entries(status.stamps).some(([name, stamp]) => stamp !== stamps[name])) refreshForm();
  if (recording && !recording.active && recording.name === store.following) {
    if (recording.state.rows) chooseData(recording.name);
    else update({ following: "" });
  }
}

export async function keepInStep() {
  for (;;) {
    try {
      await refreshStatus(true);
      if (store.recording?.active) continue;
      if (!document.hidden) await refreshSources();
    } catch (error) {
      update({ trouble: reason(error) });
    }
    await pause(IDLE);
  }
}
