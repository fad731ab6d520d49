// The sections of a result's report: text, tables, bars and figures.

import { useEffect, useState } from "preact/hooks";
import { html } from "../shared/html.js";
import { query, reason, request } from "../shared/server.js";
import { worded } from "./words.js";

/** @typedef {{task: string, draft: Draft}} Origin what a figure is asked for with */

/** @param {ResultSection} section */
export const isBudget = ({ blocks }) => blocks.some((block) => block.kind === "Table" && block.shares.length > 0);

/** Return the sections, with any that has no heading joined to the one before, less a figure that the page plots itself. @param {Outcome} outcome */
export function sectionsOf({ sections, overlay, expected }) {
  /** @type {ResultSection[]} */
  const joined = [];
  for (const section of sections) {
    const blocks = section.blocks.filter(
      (block) => !((overlay || expected) && block.kind === "Figure" && block.number === 0),
    );
    const before = joined[joined.length - 1];
    if (before && !section.heading) before.blocks.push(...blocks);
    else if (blocks.length) joined.push({ ...section, blocks });
  }
  return joined;
}

/** The leading sections and the first figure are open, and the rest are folded away. @param {{sections: ResultSection[], figure?: boolean} & Origin} props */
export function Sections({ sections, figure = false, ...origin }) {
  const pictured = figure && sections.find(({ blocks }) => blocks.some((block) => block.kind === "Figure"));
  const open = [...(pictured ? [pictured] : []), ...sections.filter((each) => each.lead && each !== pictured)];
  const folded = sections.filter((each) => !open.includes(each));
  return html`
    ${open.map(
      (section) => html`
      <section class="panel" key=${section.heading}>
        <h2>${section.heading}</h2>
        ${section.blocks.map((block) => html`<${Shown} block=${block} ...${origin} />`)}
      </section>`,
    )}
    ${folded.length > 0 && html`<div class="panel">${folded.map((section) => html`<${Folded} key=${section.heading} section=${section} ...${origin} />`)}</div>`}`;
}

/** @param {{section: ResultSection} & Origin} props */
function Folded({ section, ...origin }) {
  const [open, setOpen] = useState(false);
  return html`
    <details onToggle=${(/** @type {ToggleEvent} */ event) => setOpen(event.newState === "open")}>
      <summary>${section.heading}</summary>
      ${open && html`<div class="stack">${section.blocks.map((block) => html`<${Shown} block=${block} ...${origin} />`)}</div>`}
    </details>`;
}

/** @param {{block: Block} & Origin} props */
function Shown({ block, ...origin }) {
  if (block.kind === "Figure") return html`<${Figure} figure=${block} ...${origin} />`;
  if (block.kind === "Bullets") return html`<ul>${block.items.map((item) => html`<li>${worded(item)}</li>`)}</ul>`;
  if (block.kind === "Code") return html`<pre>${block.text}</pre>`;
  if (block.kind === "Text") return html`<p>${worded(block.text)}</p>`;
  const kind = (/** @type {number} */ column) => (block.numeric[column] && !block.shares.length ? "number" : "");
  const cell = (/** @type {string} */ text, /** @type {number | undefined} */ share) =>
    share === undefined
      ? worded(text)
      : html`<span class="bar"><i style="--share: ${Math.max(share, 0)}" />${text}</span>`;
  return html`
    <div class="table ${block.shares.length ? "bars" : ""}" tabindex=${block.header.length > 3 && !block.shares.length ? 0 : undefined}>
      <table>
        <thead><tr>${block.header.map((text, column) => (text ? html`<th class=${kind(column)}>${text}</th>` : html`<td />`))}</tr></thead>
        <tbody>
          ${block.rows.map((row, at) => html`<tr>${row.map((text, column) => html`<td class=${kind(column)}>${cell(text, block.shares[at]?.[column - 1])}</td>`)}</tr>`)}
        </tbody>
      </table>
    </div>
    ${block.caption && html`<p class="note">${worded(block.caption)}</p>`}`;
}

/** @param {{figure: FigureBlock} & Origin} props */
function Figure({ figure, task, draft }) {
  const [shown, setShown] = useState({ source: "", text: "Drawing…" });
  useEffect(() => {
    const stop = new AbortController();
    let source = "";
    request(`api/export?${query({ task, kind: figure.number })}`, draft, stop.signal)
      .then(async (response) => {
        source = URL.createObjectURL(await response.blob());
        setShown({ source, text: "" });
      })
      .catch((error) => stop.signal.aborted || setShown({ source: "", text: reason(error) }));
    return () => {
      stop.abort();
      URL.revokeObjectURL(source);
      setShown({ source: "", text: "Drawing…" });
    };
  }, [figure]);
  return html`
    <figure>
      ${shown.source ? html`<img src=${shown.source} alt="Figure: ${figure.name}" />` : html`<p class="note waiting">${shown.text}</p>`}
      <figcaption class="note">${figure.caption}</figcaption>
    </figure>`;
}
