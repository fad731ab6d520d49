// Step 1: where the readings come from.

import { useEffect, useState } from "preact/hooks";
import { html, submitted, typed } from "../../shared/html.js";
import { chooseData, chooseSource, complain } from "../actions.js";
import { openFile, takeFiles } from "../opening.js";
import { Page } from "../page.js";
import { store, valuesOf } from "../store.js";
import { refreshSources } from "../sync.js";
import { Understood } from "./understood.js";

export function DataStep() {
  const { data } = store.draft;
  // The file that is being changed stays chosen until another is.
  const [leaving, setLeaving] = useState("");
  useEffect(() => void refreshSources(), []);
  if (data && leaving !== data) {
    const change = html`<button type="button" onClick=${() => setLeaving(data)}>Choose other data</button>`;
    return html`
      <${Page} title="Data" lead="From ${data}. Check how it is read, and correct anything that is wrong." extra=${change}
        next=${["experiment", "Describe the experiment"]}>
        <${Understood} key=${data} />
      <//>`;
  }
  const back =
    data &&
    html`<button type="button" onClick=${() => setLeaving("")}>Keep ${data}</button>
    <button type="button" onClick=${() => chooseData("")}>Use no file</button>`;
  const open = (/** @type {string} */ name) => openFile(name).then(() => setLeaving(""), complain);
  return html`
    <${Page} title="Data" lead="Where do the readings come from?" extra=${back} next=${data ? undefined : ["experiment", "Skip for now"]}>
      <div class="columns even">
        <div class="stack">
          <${DropZone} onTaken=${() => setLeaving("")}>
            <b>Drop a file here</b>
            <span class="note">A logger's export, a workbook, a terminal's log or a saved experiment</span>
          <//>
          <section class="panel">
            <h2>Recent runs and experiments</h2>
            <${Files} open=${open} />
          </section>
        </div>
        <div class="stack"><${Devices} /><${Simulator} /></div>
      </div>
    <//>`;
}

/** Files can be dropped anywhere on the page. This says so, and offers the keyboard's way. @param {{onTaken?: () => void, children: Children}} props */
export function DropZone({ onTaken, children }) {
  const chosen = (/** @type {Event} */ event) => {
    const input = /** @type {HTMLInputElement} */ (event.currentTarget);
    takeFiles([...(input.files ?? [])]).then(onTaken, complain);
    input.value = "";
  };
  return html`
    <div class="drop">
      ${children}
      <label class="button">Choose files…<input class="unseen" type="file" multiple onChange=${chosen} /></label>
    </div>`;
}

/** @param {{open: (name: string) => void}} props */
function Files({ open }) {
  const { files } = store.sources;
  const when = (/** @type {number} */ seconds) =>
    new Date(1000 * seconds).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  if (!files.length) return html`<p class="note">There are none yet in ${store.introduction.folder}.</p>`;
  return html`
    <div class="choices scrolling">
      ${files.map(
        ({ name, changed }) => html`
        <button type="button" key=${name} onClick=${() => open(name)}>
          <b>${name}</b><span class="note">${when(changed)}</span>
        </button>`,
      )}
    </div>`;
}

function Devices() {
  const [address, setAddress] = useState(String(valuesOf("record").port ?? ""));
  const { ports } = store.sources;
  return html`
    <section class="panel">
      <h2>Record from a device</h2>
      ${
        ports.length
          ? html`<div class="choices">${ports.map(
              ({ port, label }) => html`
            <button type="button" key=${port} onClick=${() => chooseSource({ port })}><b>${label || port}</b><span class="note">${port}</span></button>`,
            )}</div>`
          : html`<p class="note">No device is found. Plug one in with a cable that carries data, and it will appear here.</p>`
      }
      <form class="row" onSubmit=${submitted(() => chooseSource({ port: address.trim() }))}>
        <input class="wide" aria-label="Port or address" placeholder="Or a port or address, such as COM3" required autocomplete="off"
          value=${address} onInput=${typed(setAddress)} />
        <button>Use</button>
      </form>
    </section>`;
}

const Simulator = () => html`
  <section class="panel">
    <h2>Try the simulator</h2>
    <p class="note">A pretend board acts out an experiment, on a rig with ordinary flaws. Its data is always labelled as simulated.</p>
    <div class="choices">
      ${store.introduction.presets
        .filter((each) => each.simulator)
        .map(
          ({ title, simulator }) => html`
        <button type="button" onClick=${() => chooseSource({ simulator })}><b>${title}</b><span class="note">simulated</span></button>`,
        )}
    </div>
  </section>`;
