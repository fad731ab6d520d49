// The body in section: its sizes, its layers and what acts on it.

import { html } from "../shared/html.js";
import { boxOf, HEIGHT, MIDDLE, RADIUS, WIDTH } from "./geometry.js";
import { Pins } from "./pins.js";
import { worded } from "./words.js";

const LINE = 23; // of text, in the drawing's units

/** @param {{drawing: Drawing}} props */
export function BodyDrawing({ drawing }) {
  if (drawing.kind === "wave")
    return html`<p>A wave is fitted from how far each probe is along its way. Give those distances under Probes.</p>`;
  if (drawing.kind === "own") {
    return html`<p>The ${drawing.name} model has a body of its own.</p><p class="equation">${worded(drawing.equation)}</p>`;
  }
  const layers = "parts" in drawing ? drawing.parts.filter((part) => part.layer).reverse() : [];
  return html`
    <svg class="drawing" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="group" aria-label="A section through the body: ${drawing.name}">
      <rect class="fluid" width=${WIDTH} height=${HEIGHT} rx="8" />
      ${drawing.kind === "lump" ? lump(drawing) : drawing.kind === "round" ? round(drawing) : flat(drawing)}
      <text class="faint" x="14" y="26">${drawing.name}</text>
      ${"axes" in drawing && html`<${Pins} section=${drawing} />`}
    </svg>
    ${layers.map((part) => html`<p class="note"><i class="swatch" style="background: ${fillOf(part)}" />${part.label}</p>`)}`;
}

/** @param {{layer: number}} part */
const fillOf = ({ layer }) => (layer ? `var(--layer-${(layer - 1) % 3})` : "var(--solid)");

/** @param {string} text @param {number} x @param {number} y @param {string} anchor */
function words(text, x, y, anchor) {
  const lines = text.split("\n");
  const top = y + 5 - (LINE * (lines.length - 1)) / 2;
  return lines.map((line, index) => html`<text x=${x} y=${top + LINE * index} text-anchor=${anchor}>${line}</text>`);
}

/** A dimension line under the body. @param {string} size @param {number} from @param {number} to @param {number} y */
const dimension = (size, from, to, y) =>
  size &&
  html`<path class="dimension" d="M${from} ${y - 6}v12m0 -6H${to}m0 -6v12" />${words(size, (from + to) / 2, y + 19, "middle")}`;

/** @param {{front: string, inside: string}} lump */
const lump = ({ front, inside }) => html`
  <rect class="body outer" x=${MIDDLE.x - 85} y=${MIDDLE.y - 95} width="170" height="220" rx="34" style="fill: var(--solid)" />
  ${words(front, MIDDLE.x - 100, MIDDLE.y + 15, "end")}
  ${words(inside, MIDDLE.x, MIDDLE.y + 15, "middle")}`;

/** @param {Section} section */
function round({ parts, front, axes }) {
  const core = RADIUS * (1 - parts[parts.length - 1].outer);
  return html`
    ${parts.map(
      (part) => html`<circle class="body ${part.outer ? "" : "outer"}" cx=${MIDDLE.x} cy=${MIDDLE.y}
      r=${RADIUS * (1 - part.outer)} style="fill: ${fillOf(part)}" />`,
    )}
    <path class="dimension" d="M${MIDDLE.x - 6} ${MIDDLE.y}h12m-6 -6v12" />
    ${words(front, MIDDLE.x - RADIUS - 16, MIDDLE.y, "end")}
    ${dimension(axes[0].size, MIDDLE.x - core, MIDDLE.x + core, MIDDLE.y + RADIUS + 20)}`;
}

/** @param {Section} section */
function flat(section) {
  const { x, y, width, height } = boxOf(section);
  const isPlane = section.kind === "plane";
  const [first, across] = [section.axes[0], section.axes[isPlane ? 1 : 0]];
  const beyond = (/** @type {DrawnAxis} */ axis) => (axis.mirrored ? "" : axis.far ? "insulated" : "goes on");
  const [back, top, bottom] = isPlane
    ? [beyond(across), "", beyond(first)]
    : [section.back, section.sides, section.sides];
  const edge = (/** @type {string} */ path, /** @type {string} */ condition) =>
    html`<path class="edge ${{ insulated: "insulated", "goes on": "open" }[condition] ?? ""}" d=${path} />`;
  const reach = across.mirrored ? width / 2 : width;
  const inset = reach * section.parts[section.parts.length - 1].outer;
  return html`
    ${section.parts.map(
      (part) => html`<rect x=${x + reach * part.outer} y=${y} height=${height}
      width=${width - reach * part.outer * (across.mirrored ? 2 : 1)} style="fill: ${fillOf(part)}" />`,
    )}
    ${edge(`M${x} ${y}h${width}`, top)} ${edge(`M${x} ${y + height}h${width}`, bottom)}
    ${edge(`M${x} ${y}v${height}`, section.front)} ${edge(`M${x + width} ${y}v${height}`, back)}
    ${words(section.front, x - 14, MIDDLE.y, "end")}
    ${words(isPlane ? [first.size, back].filter(Boolean).join("\n") : back, x + width + 14, MIDDLE.y, "start")}
    ${section.kind === "rod" && words(top, MIDDLE.x, y - 64, "middle")}
    ${dimension(across.size, x + inset, x + width - (across.mirrored ? inset : 0), y + height + (section.kind === "rod" ? 56 : 22))}`;
}
