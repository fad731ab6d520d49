// The probes in the drawing. Each can be dragged, or moved with the arrow keys.

import { useState } from "preact/hooks";
import { html } from "../shared/html.js";
import { splitUncertainty } from "./fields/controls.js";
import { joinProbe, probeColour, splitProbe } from "./fields/probe.js";
import { deepest, depthsAt, firstSide, MIDDLE, pointOf, stepOf, WIDTH, wordFor } from "./geometry.js";
import { edit, listed, store } from "./store.js";

/** @type {Record<string, string>} */
const SPOKEN = { center: "centre", back: "back", surface: "surface", mean: "mean" };

/** @param {{section: Section}} props */
export function Pins({ section }) {
  const texts = listed(store.draft.options.probes);
  return section.probes.map(
    (probe, index) =>
      probe && index < texts.length && html`<${Pin} key=${index} section=${section} index=${index} probe=${probe} />`,
  );
}

/** @param {{section: Section, index: number, probe: {words: string[], depths: number[]}}} props */
function Pin({ section, index, probe }) {
  const [side, setSide] = useState(firstSide(index));
  // Where it has been moved to stands until the server has drawn it there.
  const [moved, setMoved] = useState(/** @type {{depths: number[], held: boolean} | null} */ (null));
  const depths =
    moved && (moved.held || store.formFor !== store.draft) && moved.depths.length === probe.depths.length
      ? moved.depths
      : probe.depths;
  if (moved && depths !== moved.depths) setMoved(null);
  const texts = listed(store.draft.options.probes);
  const [column, typed] = splitProbe(texts[index]);
  const words = probe.words.map((word, along) =>
    store.formFor === store.draft ? word : typed.split(",")[along] || word,
  );
  const wordsAt = (/** @type {number[]} */ to) =>
    to.map((depth, along) =>
      depth === (moved?.held ? probe.depths : depths)[along]
        ? words[along]
        : withUncertainty(wordFor(section, along, depth), words[along]),
    );

  /** @param {number[]} to */
  function place(to) {
    setMoved({ depths: to, held: false });
    edit("experiment", { probes: texts.with(index, joinProbe(column, wordsAt(to).join(","))) });
  }

  /** @param {PointerEvent} event */
  function drag(event) {
    const pin = /** @type {SVGGElement} */ (event.currentTarget);
    if (event.type === "pointerdown") return pin.setPointerCapture(event.pointerId);
    if (!pin.hasPointerCapture(event.pointerId)) return;
    if (event.type === "pointerup") return moved?.held && place(moved.depths);
    const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(
      pin.ownerSVGElement?.getScreenCTM()?.inverse(),
    );
    setSide(point);
    setMoved({ depths: depthsAt(section, point, depths), held: true });
  }

  /** @param {KeyboardEvent} event */
  function press(event) {
    const along = section.kind === "plane" && /Left|Right/.test(event.key) ? 1 : 0;
    const [step, most] = [stepOf(section, along) * (event.shiftKey ? 10 : 1), deepest(section.axes[along])];
    const by = { ArrowRight: step, ArrowDown: step, ArrowLeft: -step, ArrowUp: -step, Home: -most, End: most }[
      event.key
    ];
    if (by === undefined) return;
    event.preventDefault();
    place(depths.with(along, Math.min(Math.max(depths[along] + by, 0), most)));
  }

  const { x, y } = pointOf(section, depths, side);
  const spoken = wordsAt(depths)
    .map(
      (word) =>
        SPOKEN[word] ??
        `${splitUncertainty(word)[0]
          .replace(/^depth:(.*)/, section.kind === "rod" ? "$1" : "$1 deep")
          .replace(/(\d)([a-z])/, "$1 $2")}`,
    )
    .filter((word, along) => !along || word !== "centre")
    .join(", ");
  const handlers = section.sized && {
    tabindex: 0,
    onPointerDown: drag,
    onPointerMove: drag,
    onPointerUp: drag,
    onPointerCancel: () => setMoved(null),
    onKeyDown: press,
  };
  // Along a rod or in a box, there is no room beside a probe.
  const beside = x > WIDTH - 11 * spoken.length - 24 ? { x: -19, y: 5, "text-anchor": "end" } : { x: 19, y: 5 };
  const stacked = { x: 0, y: index % 2 ? 50 : -38, "text-anchor": "middle" };
  const label =
    section.kind === "rod" ? stacked : section.kind === "plane" ? { ...stacked, y: y > MIDDLE.y ? 34 : -22 } : beside;
  return html`
    <g class="probe" transform="translate(${x} ${y})" role="slider" aria-label="Probe ${index + 1}" aria-valuetext=${spoken}
      aria-valuemin="0" aria-valuemax=${deepest(section.axes[0])} aria-valuenow=${depths[0]} aria-disabled=${!section.sized} ...${handlers}>
      <circle r="13" style="stroke: ${probeColour(column, index)}" />
      <text class="number" y="5" text-anchor="middle">${index + 1}</text>
      <text class="where" ...${label}>${spoken}</text>
    </g>`;
}

/** Carry a depth's uncertainty over to where the probe now is. @param {string} word @param {string} before */
function withUncertainty(word, before) {
  const [value, spread] = splitUncertainty(before);
  const unit = /^[\d.\s]+$/.test(spread) ? (value.match(/[a-z]+\s*$/i)?.[0] ?? "m") : "";
  return spread && word.startsWith("depth:") ? `${word}+-${spread}${unit}` : word;
}
