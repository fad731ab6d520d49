// Step 4: starting a recording, and watching it. The server makes it, so any tab may come and go.

import { useEffect, useState } from "preact/hooks";
import { html, submitted, typed } from "../../shared/html.js";
import { Connection, Monitor } from "../../shared/monitor.js";
import { ask, reason } from "../../shared/server.js";
import { chooseData, go, matchProbes, replaceDraft } from "../actions.js";
import { Select } from "../fields/controls.js";
import { Fields } from "../fields/fields.js";
import { Nothing, Page } from "../page.js";
import { edit, fieldsOf, store, update, valuesOf } from "../store.js";
import { refreshStatus } from "../sync.js";
import { worded } from "../words.js";

const SPEEDS = [
  ["1", "Real time"],
  ["10", "10 times as fast"],
  ["100", "100 times as fast"],
  ["1000", "1000 times as fast"],
];

export function RecordStep() {
  const { recording } = store;
  useEffect(() => void refreshStatus(false).catch(() => {}), []);
  if (!recording || !(recording.active || (recording.state.rows && recording.name !== store.dismissed))) {
    return html`<${Setup} failure=${recording?.state.rows === 0 ? recording.error : ""} />`;
  }
  const { state, name, error } = recording;
  const fit = async () => {
    if (store.following === name) await chooseData(name);
    else if (store.draft.data !== name) replaceDraft(recording.draft);
    await matchProbes();
    update({ step: "fit" });
  };
  return html`
    <${Page} title="Record" lead="To ${name}. ${state.ended ? "The run is saved." : "Closing or reloading this tab does not stop it."}"
      extra=${html`<${Connection} state=${state} />`}>
      ${error && html`<div class="standing bad" role="alert"><p>${worded(error)}</p></div>`}
      ${
        state.fit.answers &&
        html`
        <${Monitor} state=${state} routes="api/" worded=${worded} zoom=${store.liveZoom} setZoom=${(/** @type {Span | null} */ liveZoom) => update({ liveZoom })}>
          <button type="button" class="primary" onClick=${fit}>Fit this run <span aria-hidden="true">→</span></button>
          <button type="button" onClick=${() => update({ dismissed: name })}>Record another</button>
        <//>`
      }
    <//>`;
}

/** @param {{failure: string}} props why the last recording gave no readings */
function Setup({ failure }) {
  const [refusal, setRefusal] = useState("");
  const { port, simulator, name = "", speed = "" } = valuesOf("record");
  if (!port && !simulator) {
    return html`<${Page} title="Record"><${Nothing} steps=${[["data", "Choose a device or the simulator"]]}>There is nothing to record from yet.<//><//>`;
  }
  async function start() {
    try {
      await chooseData("");
      /** @type {Draft} */
      const recorded = await ask("api/record", store.draft);
      setRefusal("");
      update({ draft: { ...recorded, data: "" }, following: recorded.data, liveZoom: null });
      await refreshStatus(false);
    } catch (error) {
      setRefusal(reason(error));
    }
  }
  const trouble = refusal || failure;
  const acted = store.introduction.presets.find((each) => each.simulator === simulator);
  return html`
    <${Page} title="Record" lead="Start first, wait a little, and then make the change. The steady lead-in helps the fit.">
      <form class="panel setup" onSubmit=${submitted(start)}>
        <div class="fields">
          <div class="field">
            <span class="label">From</span>
            <div class="item">
              <b class="wide">${simulator ? `The simulator: ${acted?.title ?? simulator}` : String(port).replace(/(:\/\/[^:/@]*):.*@/, "$1@")}</b>
              <button type="button" class="link" onClick=${() => go("data")}>Change</button>
            </div>
            ${acted && html`<p class="note about">It acts out the ${acted.title} preset, whatever you have changed under Experiment.</p>`}
          </div>
          <div class="field">
            <label for="run-name">Name of the run</label>
            <div class="item">
              <input id="run-name" value=${name} placeholder=${simulator || store.draft.preset || "run"} onInput=${typed((text) => edit("record", { name: text }))} />
            </div>
            <p class="note about">A number is added if the name is taken, so no run is ever replaced.</p>
          </div>
          ${
            simulator &&
            html`
            <div class="field">
              <label for="speed">Speed</label>
              <div class="item">
                <${Select} choices=${SPEEDS} none="The whole run in under a minute" text=${speed} about=${{ id: "speed" }}
                  set=${(/** @type {string} */ text) => edit("record", { speed: text })} />
              </div>
            </div>`
          }
        </div>
        <${Fields} scope="record" fields=${fieldsOf("record")} failure=${trouble} more="Device settings and other ways to stop" />
        ${trouble && html`<div class="standing bad" role="alert"><p>${worded(trouble)}</p></div>`}
        <div class="row"><button class="primary"><span aria-hidden="true">●</span> Start recording</button></div>
      </form>
    <//>`;
}
