// What the commands cannot know to warn of, since it is about how the experiment was typed.

import { html } from "../shared/html.js";
import { go } from "./actions.js";
import { cautionFor, isBare } from "./fields/controls.js";
import { splitParts } from "./fields/parts.js";
import { isSimulated } from "./reading.js";
import { fieldsOf, listed, presetOf, store } from "./store.js";

export function Reminders() {
  const [start, { options }, fields] = [presetOf()?.draft.options ?? {}, store.draft, fieldsOf("experiment")];
  const said = (/** @type {Field} */ { name, label, unit }) =>
    `${label.toLowerCase()} ${options[name]}${isBare(`${options[name]}`) ? ` ${unit}` : ""}`;
  const left = fields.filter(
    ({ name, kind }) => (kind === "quantity" || name === "material") && start[name] && options[name] === start[name],
  );
  const aside = store.form?.set_aside ?? [];
  const sentences = [
    ...cautions(fields, options),
    !isSimulated() && left.length > 0 && `Still as in the preset: ${left.map(said).join(", ")}.`,
    aside.length > 0 &&
      `Not used, since it does not apply: ${aside.map(({ label }) => label.toLowerCase()).join(", ")}.`,
  ].filter(Boolean);
  return (
    sentences.length > 0 &&
    html`
    <p class="reminder">${sentences.join(" ")} <button type="button" class="link" onClick=${() => go("experiment")}>Check the experiment</button></p>`
  );
}

/** @param {Field[]} fields @param {Typed} values @returns {string[]} */
const cautions = (fields, values) =>
  fields.flatMap((field) =>
    listed(values[field.name]).flatMap((text) =>
      field.kind === "parts"
        ? cautions(field.parts, splitParts(text))
        : cautionFor(field, text).replace("This", field.label),
    ),
  );
