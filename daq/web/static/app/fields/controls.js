// The control for one value of each kind of field.

import { useRef, useState } from "preact/hooks";
import { html, typed } from "../../shared/html.js";
import { isExperiment } from "../opening.js";
import { channels } from "../reading.js";
import { store } from "../store.js";

/**
 * Keep the pieces of a text as they were typed, for as long as they still make that text.
 * @param {string} text
 * @param {(text: string) => string[]} split
 * @param {(pieces: string[]) => string} join
 * @param {(text: string) => void} set
 * @returns {[string[], (index: number) => (event: Event) => unknown]}
 */
function usePieces(text, split, join, set) {
  const pieces = useRef(split(text));
  if (join(pieces.current) !== text) pieces.current = split(text);
  const setter = (/** @type {number} */ index) =>
    typed((piece) => {
      pieces.current = pieces.current.with(index, piece);
      set(join(pieces.current));
    });
  return [pieces.current, setter];
}

/** Whether a number has no unit. @param {string} text */
export const isBare = (text) => /^\s*[-+]?[\d.]+(e[-+]?\d+)?\s*$/i.test(text);

/** @param {string} text */
export function splitUncertainty(text) {
  const [, value, spread = ""] = /** @type {RegExpMatchArray} */ (text.match(/^(.*?)(?:(?:\+\/?-|±)(.*))?$/s));
  return [value, spread];
}

/** Someone who measures in millimetres or grams and types no unit would be a thousand times out. @param {Field} field @param {string} text */
export function cautionFor({ unit }, text) {
  const [value, spread] = splitUncertainty(text);
  const [smaller, least] = unit === "m" ? ["mm", 2] : unit === "kg" ? ["g", 150] : ["", Infinity];
  const inDoubt = isBare(value) && !unitIn(spread) && Number(value) >= least;
  return inDoubt ? `This is read as ${value} ${unit}. If you mean ${value} ${smaller}, type that.` : "";
}

/** A value with no unit takes that of its uncertainty. @param {string} spread */
const unitIn = (spread) => (spread.includes("%") ? "" : spread.replace(/^[\s\d.]*(e[-+]?\d+)?\s*/i, ""));

/** @param {Editing} props */
export function Quantity({ field, text, set, about }) {
  const join = (/** @type {string[]} */ [value, spread]) =>
    spread && value ? `${value}+-${spread.replace(/^\s*(±|\+\/?-)/, "")}` : value;
  const [[value, spread], setter] = usePieces(text, splitUncertainty, join, set);
  return html`
    <span class="amount">
      <input ...${about} value=${value} placeholder=${field.hint} autocomplete="off" spellcheck=${false} onInput=${setter(0)} />
      ${isBare(value) && html`<span class="unit">${unitIn(spread) || field.unit}</span>`}
    </span>
    ${
      (field.uncertain || spread) &&
      html`
        <span aria-hidden="true" class="note">±</span>
        <input class="spread" aria-label="Uncertainty of ${about["aria-label"] ?? field.label}" value=${spread} autocomplete="off"
          title="One standard uncertainty, such as 0.5mm or 2%. A typical one is used if this is empty." onInput=${setter(1)} />`
    }`;
}

const OTHER = "\0";

/** Text with usual values is chosen from those, until something else is asked for. @param {Editing} props */
export function Text({ field, text, set, about }) {
  const [asked, setAsked] = useState(false);
  const input = html`
    <input ...${about} value=${text} placeholder=${field.hint} autocomplete="off" spellcheck=${false} onInput=${typed(set)} />`;
  if (!field.choices.length) return input;
  const isOther = asked || (text !== "" && !field.choices.some(([value]) => value === text));
  const choose = (/** @type {string} */ value) => {
    setAsked(value === OTHER);
    if (value !== OTHER) set(value);
  };
  return html`
    <${Select} choices=${[...field.choices, [OTHER, "other…"]]} text=${isOther ? OTHER : text} set=${choose}
      about=${isOther ? { "aria-label": `Choices for ${field.label}` } : about} />
    ${isOther && html`<span class="amount" onFocusIn=${() => setAsked(true)}>${input}</span>`}`;
}

/**
 * A menu that also shows a value that is not among its choices, as one from a file may be.
 * @param {{choices: string[][], text: string, set: (text: string) => void, about: object, none?: string}} props
 */
export function Select({ choices, text, set, about, none = "—" }) {
  const known = !text || choices.some(([value]) => value === text);
  return html`
    <select ...${about} value=${text} onChange=${typed(set)}>
      ${none && html`<option value="">${none}</option>`}
      ${[...choices, ...(known ? [] : [[text, text]])].map(([value, label]) => html`<option value=${value}>${label}</option>`)}
    </select>`;
}

/** @param {Editing} props */
export const Choice = ({ field, ...rest }) =>
  html`<${Select} choices=${field.choices} none=${field.hint || "—"} ...${rest} />`;

/** A column is typed until there is data to choose it from. @param {Editing} props */
export function ColumnChoice(props) {
  const choices = channels().map(({ name }) => [name, name]);
  // The column that holds the time may be one that was not taken for readings.
  return choices.length && props.field.group !== "reading"
    ? html`<${Select} choices=${choices} ...${props} />`
    : html`<${Text} ...${props} field=${{ ...props.field, choices }} />`;
}

/** @param {Editing} props */
export function FileChoice(props) {
  const runs = store.sources.files.filter(({ name }) => !isExperiment(name));
  return html`<${Text} ...${props} field=${{ ...props.field, choices: runs.map(({ name }) => [name, name]) }} />`;
}

const ALARMS = [
  ["above", "is above", "70C"],
  ["below", "is below", "5C"],
  ["rate:above", "rises faster than", "2K/min"],
  ["rate:below", "rises slower than", "0.1K/min"],
  ["silent", "is silent for", "10s"],
];

/** @param {Editing} props */
export function Alarm({ text, set, about }) {
  const split = (/** @type {string} */ whole) => {
    const [, column = "", kind = "above", limit = whole] =
      whole.match(/^(?:(.*?):)??((?:rate:)?(?:above|below)|silent):(.*)$/s) ?? [];
    return [column, kind, limit];
  };
  const join = (/** @type {string[]} */ pieces) => (pieces[2] ? pieces.filter(Boolean).join(":") : "");
  const [[column, kind, limit], setter] = usePieces(text, split, join, set);
  const name = about["aria-label"];
  return html`
    <input aria-label="Channel of ${name}" value=${column} placeholder="any probe" onInput=${setter(0)} />
    <select aria-label="Condition of ${name}" value=${kind} onChange=${setter(1)}>
      ${ALARMS.map(([value, label]) => html`<option value=${value}>${label}</option>`)}
    </select>
    <input ...${about} value=${limit} placeholder=${ALARMS.find(([value]) => value === kind)?.[2]} onInput=${setter(2)} />`;
}
