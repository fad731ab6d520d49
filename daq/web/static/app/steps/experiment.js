// Step 2: the body, its conditions and its probes.

import { html } from "../../shared/html.js";
import { chooseData, startFrom } from "../actions.js";
import { BodyDrawing } from "../drawing.js";
import { Select } from "../fields/controls.js";
import { Fields } from "../fields/fields.js";
import { Page } from "../page.js";
import { usePlotted } from "../reading.js";
import { EMPTY, edit, fieldsOf, presetOf, store, update } from "../store.js";
import { worded } from "../words.js";

/** @type {Record<string, [string, string]>} each group's heading, and the name of its menu */
const GROUPS = {
  body: ["Body", "More about the body"],
  material: ["Material", "More properties"],
  conditions: ["Conditions", "More conditions"],
  probes: ["Probes", "More about the probes"],
  analysis: ["Analysis", "More choices"],
};

export function ExperimentStep() {
  const { draft, form, introduction } = store;
  usePlotted(null); // for the names of the columns
  const canFit = draft.data || draft.command === "time-of-death";
  const preset = presetOf();
  const drawing = form?.drawing;
  const group = (/** @type {string} */ name, /** @type {Children} */ first = null) => {
    const fields = fieldsOf("experiment", name);
    return (
      fields.length > 0 &&
      html`
      <section class="panel" key=${name}>
        <h2>${GROUPS[name][0]}</h2>
        ${first}
        <${Fields} scope="experiment" fields=${fields} more=${GROUPS[name][1]} />
      </section>`
    );
  };
  const purpose = html`
    <div class="field">
      <label for="purpose">To find</label>
      <div class="item">
        <${Select} choices=${Object.entries(introduction.analyses)} none="" text=${draft.command} about=${{ id: "purpose" }}
          set=${(/** @type {string} */ command) => update({ draft: { ...store.draft, command } })} />
      </div>
    </div>`;
  return html`
    <${Page} title="Experiment" lead="Give what you know, in any unit. What you leave empty is estimated, where the data allows."
      next=${canFit ? ["fit", "Fit"] : ["plan", "Plan the run"]}>
      <div class="presets" role="group" aria-label="Start from">
        ${introduction.presets.map(
          (each) => html`
          <button type="button" aria-pressed=${each === preset} title=${each.about} onClick=${() => startFrom(each.draft)}>${each.title}</button>`,
        )}
        <button type="button" onClick=${() => startFrom(EMPTY)}>Start from nothing</button>
      </div>
      ${form?.error && html`<div class="standing bad" role="alert"><p>${worded(form.error)}</p></div>`}
      <div class="columns even">
        <div class="stack">${["body", "material", "conditions"].map((name) => group(name))}</div>
        <div class="stack">
          <section class="panel" aria-label="Drawing">
            ${drawing && html`<${BodyDrawing} drawing=${drawing} />`}
            <p class="note">
              ${preset ? `${preset.about} Its values are only examples: replace them with your own.` : drawing?.kind === "lump" && draft.command === "fit" && "Choose a preset above, or a shape."}
              ${drawing && "probes" in drawing && drawing.probes.length > 0 && (drawing.sized ? " Drag each probe to where it is." : " Give the size to move the probes.")}
            </p>
          </section>
          ${group("probes")} ${group("analysis", purpose)} <${SetAside} />
        </div>
      </div>
    <//>`;
}

function SetAside() {
  const aside = store.form?.set_aside ?? [];
  return (
    aside.length > 0 &&
    html`
    <section class="panel" id="set-aside">
      <h2>Kept, but not used</h2>
      ${aside.some(({ name }) => name === "body") && html`<button type="button" onClick=${() => chooseData("")}>Use this reading, and not ${store.draft.data}</button>`}
      ${aside.map(
        ({ name, label, why }) => html`
        <div class="item" key=${name}>
          <p class="note wide"><b>${label}: ${String(store.draft.options[name] ?? "")}.</b> ${worded(why, false)}</p>
          <button type="button" class="quiet remove" aria-label="Remove ${label}" onClick=${() => edit("experiment", { [name]: undefined })}>×</button>
        </div>`,
      )}
    </section>`
  );
}
