// The commands' own sentences, reworded for someone who has fields in place of flags.

import { html, submitted } from "../shared/html.js";
import { store, update } from "./store.js";
import { scopesOf } from "./work.js";

const FLAG = /(`[^`]+`|(?<![\w-])--[a-z][a-z0-9]*(?:-[a-z0-9]+)*)/;
/** @type {Record<string, string>} */
const STEP_OF_GROUP = { reading: "data", window: "fit" };
/** @type {[RegExp, string][]} */
const REWORDED = [
  // An example's own value would only be copied.
  [/,? like (--[a-z-]+) [^\s']*\d\w*\+-([\d.]*\d[a-z%]*)/g, " in $1, with an uncertainty such as ±\u00a0$2"],
  [/,? like (?:depth:)?[\d.]+\w*\+-([\d.]*\d[a-z%]*)/g, " with an uncertainty, such as ±\u00a0$1"],
  [/(--[a-z-]+)(.*?\b(?:like|such as)) \1 /g, "$1$2 "],
  [/(--[a-z-]+) (?:COLUMN(?:@POSITION)?|FILE|NAME)\b/g, "$1"],
  [/`thermodaq sensor`/g, "the Probe response preset"],
  [/`thermodaq inspect`/g, "the Data step"],
  [/(`thermodaq [^`]*`)/g, "$1 in a terminal"],
];

/** Return the field that a flag stands for, looking first among those of the step that is shown. @param {string} flag */
function fieldFor(flag) {
  const { step, form } = store;
  for (const scope of step === "record"
    ? ["record", "experiment"]
    : form?.fields[step]
      ? scopesOf(step)
      : ["experiment"]) {
    const field = form?.fields[scope]?.find((each) => each.flag === flag);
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
function seek(scope, field) {
  const step = scope === "experiment" ? (STEP_OF_GROUP[field.group] ?? "experiment") : store.step;
  update({ step, sought: `${scope}-${field.name}` });
}

/** Keep each word, such as 1.5e-7 or --density, on one line. @param {string} text */
export const unbroken = (text) =>
  text
    .replaceAll(" %", "\u00a0%")
    .split(/( +)/)
    .map((word) => (word.includes("-") && word.length < 30 ? html`<span class="unbroken">${word}</span>` : word));

/** Return a sentence with each flag in it as a link to its field. @param {string} text @returns {Children} */
export function worded(text, linked = true) {
  const parts = REWORDED.reduce((so, [old, fresh]) => so.replace(old, fresh), text).split(FLAG);
  return parts.map((part, index) => {
    if (index % 2 === 0) return part;
    if (part.startsWith("`")) return html`<code>${part.slice(1, -1)}</code>`;
    const found = fieldFor(part);
    const next = parts[index + 1].match(/^ ([\w-]+)/)?.[1] ?? "";
    const equals = /^-?\d/.test(next) || found?.field.choices.some(([value]) => value === next) ? " =" : "";
    if (!found || !linked) return `“${found?.field.label ?? part.slice(2).replaceAll("-", " ")}”${equals}`;
    return html`<a href="#" class="link" onClick=${submitted(() => seek(found.scope, found.field))}>${found.field.label}</a>${equals}`;
  });
}
