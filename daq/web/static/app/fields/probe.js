// A probe: its column, and its place along each axis of the body. As text, that is COLUMN@PLACE,PLACE.

import { html } from "../../shared/html.js";
import { colourOf } from "../../shared/theme.js";
import { channels, columnCalled } from "../reading.js";
import { store } from "../store.js";
import { ColumnChoice, Quantity, Select } from "./controls.js";
import { withPoint } from "./parts.js";

/** @param {string} text */
export function splitProbe(text) {
  const at = text.lastIndexOf("@");
  return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at + 1)];
}

/** @param {string} column @param {string} place */
export const joinProbe = (column, place) => (place || column.includes("@") ? `${column}@${place}` : column);

/** A probe has its column's colour, here as in the plots. @param {string} column @param {number} index */
export const probeColour = (column, index) =>
  `var(${colourOf(channels().length ? channels().findIndex(({ name }) => name === columnCalled(column)) : index)})`;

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
  const length = { ...field, unit: "m", uncertain: true, hint: "mm, cm, in" };
  let where = null;
  if (drawing?.kind === "own") {
    where = html`<${Select} choices=${drawing.places.map((each) => [each, each])} none="" set=${setPlace}
      text=${drawing.places.includes(place) ? place : drawing.places[0]} about=${{ "aria-label": `Place of ${name}` }} />`;
  } else if (drawing?.kind === "wave") {
    where = html`<div class="item"><${Quantity} field=${length} text=${/\d/.test(place) ? place.replace(/^depth:/, "") : ""}
      set=${(/** @type {string} */ next) => setPlace(withPoint(next))} about=${{ "aria-label": `Distance of ${name}` }} /></div>`;
  } else if (drawing && "axes" in drawing) {
    const { axes } = drawing;
    const typed =
      (store.formFor === store.draft && /^(corner|end)$/i.test(place) && drawing.probes[index]?.words) ||
      place.split(",");
    const words = axes.map(({ far }, along) => typed[along] ?? (far ? "center" : "surface"));
    where = axes.map((axis, along) => {
      const control = html`<${Place} field=${length} word=${words[along]} axis=${axis} name="${name}${axes.length > 1 ? ` from ${axis.face}` : ""}"
        set=${(/** @type {string} */ word) =>
          setPlace(
            words
              .with(along, word)
              .map((each) => each || "center")
              .join(","),
          )} />`;
      return axes.length > 1
        ? html`<div class="axis"><span class="note">From ${axis.face}</span>${control}</div>`
        : control;
    });
  }
  return html`
    <span class="pin" style="--colour: ${probeColour(column, index)}" aria-hidden="true">${index + 1}</span>
    <div class="placed">
      <${ColumnChoice} field=${{ ...field, hint: "column" }} text=${columnCalled(column)} none="not in this data" index=${index}
        about=${{ ...about, "aria-label": `Column of ${name}` }} set=${(/** @type {string} */ next) => set(joinProbe(next, place))} />
      ${where}
    </div>`;
}

/** @param {{field: Field, word: string, axis: DrawnAxis, set: (word: string) => void, name: string}} props */
function Place({ field, word, axis, set, name }) {
  const depth = word.match(/^\s*depth:(.*)$/is)?.[1];
  const isDistance = depth === undefined && /^\s*[\d.]/.test(word);
  const kind =
    depth !== undefined ? "depth" : isDistance ? "distance" : word.trim().toLowerCase().replace("centre", "center");
  const choices = [
    ...(axis.far ? [["center", "at the centre"]] : []),
    ["surface", "at the surface"],
    ["depth", "at a depth of"],
    ...(axis.far === "back" ? [["back", "at the back"]] : []),
    ...(isDistance ? [["distance", "at a distance of"]] : []),
    ...(axis.far ? [["mean", "reads the mean"]] : []),
  ];
  const setLength = (/** @type {string} */ next) =>
    set(withPoint(isDistance && /^\s*[\d.]/.test(next) ? next : `depth:${next}`));
  return html`
    <${Select} choices=${choices} none=${kind ? "" : "place not given"} text=${kind} about=${{ "aria-label": `Place of ${name}` }}
      set=${(/** @type {string} */ next) => set(next === "depth" ? "depth:1mm" : next)} />
    ${
      (depth !== undefined || isDistance) &&
      html`
      <div class="item"><${Quantity} field=${field} text=${depth ?? word} about=${{ "aria-label": `Depth of ${name}` }} set=${setLength} /></div>`
    }`;
}
