// Taking a result away: as files, or as the command or the Python that gives it again.

import { useRef, useState } from "preact/hooks";
import { baseName } from "../shared/format.js";
import { html } from "../shared/html.js";
import { query, reason, request } from "../shared/server.js";
import { store } from "./store.js";
import { unbroken } from "./words.js";
import { standing } from "./work.js";

/** Return the name for a task's files, less a suffix. @param {string} task */
export function stemOf(task) {
  const { data, preset, command } = store.draft;
  const stem = baseName(data).replace(/\.[^.]*$/, "") || preset || command;
  return task === "fit" ? stem : `${preset || "experiment"}-${task}`;
}

/**
 * A button that saves a file, and can be pressed again to cancel.
 * @param {{name: string, get: (signal: AbortSignal) => Promise<Blob>, primary?: boolean, disabled?: boolean, children: Children}} props
 */
export function Download({ name, get, primary, disabled, children }) {
  const [error, setError] = useState("");
  const [busy, setBusy] = useState(/** @type {AbortController | null} */ (null));
  async function save() {
    if (busy) return busy.abort();
    const stop = new AbortController();
    setBusy(stop);
    setError("");
    try {
      const href = URL.createObjectURL(await get(stop.signal));
      Object.assign(document.createElement("a"), { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } catch (failure) {
      if (!stop.signal.aborted) setError(reason(failure));
    }
    setBusy(null);
  }
  return html`
    <button type="button" class=${primary ? "primary" : ""} disabled=${disabled} aria-busy=${Boolean(busy)} onClick=${save}>
      ${busy ? "Preparing… Cancel" : children}
    </button>
    ${error && html`<p class="error" role="alert">${error}</p>`}`;
}

/** @param {{task: string, kind: string, suffix?: string, primary?: boolean, children: Children}} props */
export function Export({ task, kind, suffix = "", ...rest }) {
  const get = async (/** @type {AbortSignal} */ signal) =>
    (await request(`api/export?${query({ task, kind })}`, store.draft, signal)).blob();
  return html`<${Download} name="${stemOf(task)}${suffix}.${kind}" get=${get} disabled=${!standing(task).current} ...${rest} />`;
}

/** @param {{task: string}} props */
export function Repeat({ task }) {
  const call = store.form?.calls[task];
  return (
    call &&
    html`
    <section class="panel">
      <h2>Get the same numbers again</h2>
      <p class="note">Run either in the folder ${store.introduction.folder}.</p>
      <${Copyable} label="Command" text=${call.line} />
      <${Copyable} label="Python" text=${call.python} />
    </section>`
  );
}

/** @param {{label: string, text: string}} props */
function Copyable({ label, text }) {
  const [copied, setCopied] = useState("");
  const block = useRef(/** @type {HTMLElement | null} */ (null));
  const select = () => block.current && getSelection()?.selectAllChildren(block.current);
  const copy = () => navigator.clipboard.writeText(text).then(() => setCopied(text), select);
  return html`
    <div class="copyable">
      <h3>${label}</h3>
      <button type="button" aria-label="Copy the ${label}" onClick=${copy}>${copied === text ? "✓ Copied" : "Copy"}</button>
      <pre ref=${block} id=${label.toLowerCase()}>${label === "Command" ? unbroken(text) : text}</pre>
    </div>`;
}

/** The files of a plan, a prediction or a batch. @param {{task: string, outcome: Outcome}} props */
export const Takeaway = ({ task, outcome }) => html`
  <section class="panel">
    <h2>Download</h2>
    <div class="row">
      <${Export} task=${task} kind="pdf">PDF report<//>
      <${Export} task=${task} kind="html">HTML report<//>
      ${outcome.has_table && html`<${Export} task=${task} kind="csv">Table (CSV)<//>`}
    </div>
  </section>
  <${Repeat} task=${task} />`;
