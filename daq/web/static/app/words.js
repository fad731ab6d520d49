// The commands' own sentences, with each flag that they name turned into a link to its field.

import { html, submitted } from "../shared/html.js";
import { store, update } from "./store.js";
import { scopesOf } from "./work.js";

const FLAG = /(`[^`]+`|(?<![\w-])--[a-z][a-z0-9]*(?:-[a-z0-9]+)*)/;
const EXAMPLE = /,? ?\b(like|such as) (--[a-z-]+) (\S*\d\S*)/g;
/** @type {Record<string, string>} */
const STEP_OF_GROUP = { reading: "data", window: "fit" };

/** Return the field that a flag stands for, looking first among those of the step that is shown. @param {string} flag */
export function fieldFor(flag) {
  const own =
    store.step === "record"
      ? ["record", "experiment"]
      : store.form?.fields[store.step]
        ? scopesOf(store.step)
        : ["experiment"];
  for (const scope of own) {
    const field = store.form?.fields[scope]?.find((each) => each.flag === flag);
    if (field) return { scope, field };
  }
  return null;
}

/** Return the id of the first field that a message names. @param {string} message */
export function blamed(message) {
  const found = message.split(FLAG).map(fieldFor).find(Boolean);
  return found ? `${found.scope}-${found.field.name}` : "";
}

/** @param {string} scope @param {Field} field */
export function seek(scope, field) {
  const step = scope === "experiment" ? (STEP_OF_GROUP[field.group] ?? "experiment") : store.step;
  update({ step, sought: `${scope}-${field.name}` });
}

/** "like --k 2+-1" is "in --k, like 2 ± 1", or only the value if the field has been named. @type {(...found: any[]) => string} */
const forAField = (whole, word, flag, value, at, text) =>
  (text.slice(0, at).includes(flag)
    ? whole.replace(`${flag} `, "")
    : `${whole.startsWith(word) ? "" : " "}in ${flag}, ${word} ${value}`
  ).replace("+-", "\u00a0±\u00a0");

/** Keep each word, such as 1.5e-7 or --density, on one line. @param {string} text */
export const unbroken = (text) =>
  text
    .replaceAll(" %", "\u00a0%")
    .split(/( +)/)
    .map((word) => (word.includes("-") && word.length < 30 ? html`<span class="unbroken">${word}</span>` : word));

/** @param {string} text @param {boolean} [linked] @returns {Children} */
export const worded = (text, linked = true) =>
  text
    .replace(EXAMPLE, forAField)
    .split(FLAG)
    .map((part, index) => {
      if (index % 2 === 0) return part;
      if (part.startsWith("`")) return html`<code>${part.slice(1, -1)}</code>`;
      const found = fieldFor(part);
      if (!found || !linked) return `“${found?.field.label ?? part.slice(2).replaceAll("-", " ")}”`;
      return html`<a href="#" class="link" onClick=${submitted(() => seek(found.scope, found.field))}>${found.field.label}</a>`;
    });
