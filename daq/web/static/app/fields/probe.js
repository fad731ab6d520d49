// A probe: its column, and its place along each axis of the body. As text, that is COLUMN@PLACE,PLACE.

import { html } from "../../shared/html.js";
import { colourOf } from "../../shared/theme.js";
import { channels } from "../reading.js";
import { store } from "../store.js";
import { ColumnChoice, Quantity, Select } from "./controls.js";

/** @param {string} text */
export function splitProbe(text) {
  const at = text.lastIndexOf("@");
  return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at + 1)];
}

/** @param {string} column @param {string} place */
export const joinProbe = (column, place) => (place || column.includes("@") ? `${column}@${place}` : column);

/** A probe has its column's colour, here as in the plots. @param {string} column @param {number} index */
export const probeColour = (column, index) =>
  `var(${colourOf(channels().length ? channels().findIndex(({ name }) => name === column) : index)})`;

/** @param {string[]} probes those that there are */
export function newProbe(probes) {
  const taken = probes.map((each) => splitProbe(each)[0]);
  const free = channels().find((each) => each.is_temperature && each.values.length && !taken.includes(each.name));
  return joinProbe(free?.name ?? (channels().length ? "" : `probe ${probes.length + 1}`), usualPlace(probes.length));
}

/** @param {number} count of the probes that there are */
export function usualPlace(count) {
  const drawing = store.form?.drawing;
  if (!drawing || !("axes" in drawing)) return "";
  return drawing.axes.map(({ far }, along) => (!far || (count && !along) ? "surface" : "center")).join(",");
}

/** @param {Editing} props */
export function Probe({ field, text, set, about, index }) {
  const [[column, place], drawing] = [splitProbe(text), store.form?.drawing];
  const name = `probe ${index + 1}`;
  const setPlace = (/** @type {string} */ next) => set(joinProbe(column, next));
  let where = null;
  if (drawing?.kind === "own") {
    const choices = drawing.places.map((each) => [each, each]);
    where = html`<${Select} choices=${choices} none="" text=${drawing.places.includes(place) ? place : drawing.places[0]}
      set=${setPlace} about=${{ "aria-label": `Place of ${name}` }} />`;
  } else if (drawing && ("axes" in drawing || place)) {
    const axes = "axes" in drawing ? drawing.axes : [];
    const words = place.split(",");
    const setWord = (/** @type {number} */ along) => (/** @type {string} */ word) =>
      setPlace(Array.from(axes, (_, at) => (at === along ? word : words[at] || "center")).join(",") || word);
    where = (axes.length ? axes : [null]).map(
      (
        axis,
        along,
      ) => html`<${Place} field=${field} word=${words[along] ?? (axis?.far ? "center" : "")} axis=${axis} set=${setWord(along)}
        name="${name}${along ? `, axis ${along + 1}` : ""}" id="${about.id}-${along}" />`,
    );
  }
  return html`
    <span class="pin" style="--colour: ${probeColour(column, index)}" aria-hidden="true">${index + 1}</span>
    <div class="placed">
      <${ColumnChoice} field=${{ ...field, hint: "column" }} text=${column} none="not in this data" index=${index}
        about=${{ ...about, "aria-label": `Column of ${name}` }} set=${(/** @type {string} */ next) => set(joinProbe(next, place))} />
      ${where}
    </div>`;
}

/** @param {{field: Field, word: string, axis: DrawnAxis | null, set: (word: string) => void, name: string, id: string}} props */
function Place({ field, word, axis, set, name, id }) {
  const depth = word.match(/^\s*depth:(.*)$/is)?.[1];
  const isDistance = depth === undefined && /^\s*[\d.]/.test(word);
  const kind =
    depth !== undefined ? "depth" : isDistance ? "distance" : word.trim().toLowerCase().replace("centre", "center");
  const choices = [
    ...(axis?.far === "" ? [] : [["center", "at the centre"]]),
    ["surface", "at the surface"],
    ["depth", "at a depth of"],
    ...(axis?.far === "back" ? [["back", "at the back"]] : []),
    ...(isDistance ? [["distance", "at a distance of"]] : []),
    ...(axis?.far ? [["mean", "reads the mean"]] : []),
  ];
  const measured = { ...field, label: `Depth of ${name}`, unit: "m", uncertain: true, hint: "mm, cm, in" };
  return html`
    <${Select} choices=${choices} none=${kind ? "" : "place not given"} text=${kind} about=${{ "aria-label": `Place of ${name}` }}
      set=${(/** @type {string} */ next) => set(next === "depth" ? "depth:1mm" : next)} />
    ${
      (depth !== undefined || isDistance) &&
      html`
      <div class="item">
        <${Quantity} field=${measured} text=${depth ?? word} about=${{ id, "aria-label": measured.label }}
          set=${(/** @type {string} */ next) => set(isDistance && /^\s*[\d.]/.test(next) ? next : `depth:${next}`)} />
      </div>`
    }`;
}
