// How a file was understood: its curves, what each column is, and every guess that was made.

import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { Plot, ZoomButtons } from "../../plot.js";
import { html } from "../../shared/html.js";
import { matchProbes } from "../actions.js";
import { Fields } from "../fields/fields.js";
import { inUnits, titleOf, useInspection, usePlotted } from "../reading.js";
import { Warnings } from "../result.js";
import { fieldsOf } from "../store.js";
import { worded } from "../words.js";
import { Columns } from "./columns.js";

export function Understood() {
  const [zoom, setZoom] = useState(/** @type {Span | null} */ (null));
  const { value: plotted, error } = usePlotted(zoom);
  const found = useInspection(plotted !== null).value;
  // Reading the file in another way may give it other columns.
  const [columns, before] = [plotted?.channels.map(({ name }) => name).join() ?? error, useRef("")];
  useEffect(() => {
    if (plotted && before.current) matchProbes();
    before.current = columns;
  }, [columns]);
  const picture = useMemo(
    () =>
      plotted && {
        ...plotted,
        traces: plotted.channels.map((each) => inUnits(each)),
        title: titleOf(plotted.channels),
      },
    [plotted],
  );
  const reading = html`<${Fields} scope="experiment" fields=${fieldsOf("experiment", "reading")} failure=${error} more="More ways to read it" />`;
  return html`
    <div class="columns">
      <div class="stack">
        ${error && html`<div class="standing bad" role="alert"><p>${worded(error)}</p></div>`}
        ${!plotted && !error && html`<p class="panel waiting" role="status">Reading the file…</p>`}
        ${
          plotted &&
          picture &&
          html`
          <section class="panel short" aria-label="Readings">
            <div class="row">
              ${plotted.simulated && html`<span class="badge">Simulated data</span>`}
              <span class="note wide" id="size">${found?.answers.map(({ value, detail }) => value + (detail ? ` (${detail})` : "")).join(" · ")}</span>
              <${ZoomButtons} whole=${plotted.span} zoom=${zoom} setZoom=${setZoom} />
            </div>
            <${Plot} picture=${picture} span=${zoom} onPick=${setZoom} label="The readings against time. Pick a stretch to zoom." />
          </section>`
        }
        ${plotted && found && html`<${Columns} columns=${found.channels} />`}
      </div>
      <div class="stack">
        ${
          plotted &&
          found &&
          html`
          <${Warnings} warnings=${found.warnings.map(({ message }) => ({ finding: message, remedy: "" }))} />
          <section class="panel"><h2>How it was read</h2><ul>${found.notes.map((note) => html`<li>${worded(note)}</li>`)}</ul></section>`
        }
        <section class="panel narrow" key="reading"><h2>Read it differently</h2>${reading}</section>
      </div>
    </div>`;
}
