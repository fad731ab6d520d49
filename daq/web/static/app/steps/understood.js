// How a file was understood: its curves, what each column is, and every guess that was made.

import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { Plot, ZoomButtons } from "../../plot.js";
import { digits } from "../../shared/format.js";
import { html, typed } from "../../shared/html.js";
import { counterpart, matchProbes } from "../actions.js";
import { Select } from "../fields/controls.js";
import { Fields } from "../fields/fields.js";
import { joinProbe, splitProbe, usualPlace } from "../fields/probe.js";
import { inUnits, titleOf, useInspection, usePlotted } from "../reading.js";
import { edit, fieldsOf, listed, store } from "../store.js";
import { worded } from "../words.js";

const UNITS = ["C", "F", "K", "V", "mV", "ohm", "W", "W/m2", "%", "none"];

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
          ${found.warnings.map(({ message }) => html`<div class="warning"><p><b>⚠ Warning.</b> ${worded(message)}</p></div>`)}
          <section class="panel"><h2>How it was read</h2><ul>${found.notes.map((note) => html`<li>${worded(note)}</li>`)}</ul></section>`
        }
        <section class="panel narrow" key="reading"><h2>Read it differently</h2>${reading}</section>
      </div>
    </div>`;
}

/** @param {{columns: Column[]}} props */
function Columns({ columns }) {
  // Every option that names a column is something that a column can be.
  const roles = fieldsOf("experiment").filter(({ kind }) => kind === "column" || kind === "probe");
  const choices = roles.map(({ name, label }) => [
    name,
    label
      .replace(/^Column of (the )?| column$/g, "")
      .replace(/^Probes$/, "Probe")
      .replace(/^./, (first) => first.toUpperCase()),
  ]);
  const chosen = roles.some(({ name }) => /^probes?$/.test(name) && listed(store.draft.options[name]).length);
  return html`
    <section class="panel">
      <h2>Columns</h2>
      <div class="table">
        <table class="columns-table">
          <thead><tr><th>Name</th><th>What it is</th><th>Unit in the file</th><th class="number">Readings</th></tr></thead>
          <tbody>
            ${columns.map(
              (column) => html`
              <tr key=${column.name}>
                <th scope="row">${column.name}</th>
                <td><${Select} choices=${choices} none=${chosen ? "Not used" : "Automatic"} about=${{ "aria-label": `What ${column.name} is` }}
                  text=${roles.find((role) => placeIn(role, column) >= 0)?.name ?? ""} set=${(/** @type {string} */ name) => assign(column, name, roles)} /></td>
                <td><${Unit} column=${column} /></td>
                <td class="number">${column.min === null || column.max === null ? "none" : `${digits(column.min, 4)} to ${digits(column.max, 4)} ${column.unit.replace(/^C$/, "°C")}`}</td>
              </tr>`,
            )}
          </tbody>
        </table>
      </div>
      <datalist id="units">${UNITS.map((unit) => html`<option value=${unit} />`)}</datalist>
    </section>`;
}

/** @param {string} text @param {Column} column */
const names = (text, column) => text === column.name || text === String(column.column);

/** Return where a column is among a role's values, or -1. @param {Field} role @param {Column} column */
const placeIn = (role, column) =>
  listed(store.draft.options[role.name]).findIndex((text) =>
    names(role.kind === "probe" ? splitProbe(text)[0] : text, column),
  );

/** Give a column one role, or none. @param {Column} column @param {string} wanted @param {Field[]} roles */
function assign(column, wanted, roles) {
  for (const role of roles) {
    const [values, at] = [listed(store.draft.options[role.name]), placeIn(role, column)];
    if (at >= 0) {
      // A probe keeps its place in the body, for another column to take.
      const place = role.kind === "probe" ? splitProbe(values[at])[1] : "";
      const rest = place ? values.with(at, `@${place}`) : values.toSpliced(at, 1);
      edit("experiment", { [role.name]: rest.length ? rest : undefined });
    } else if (role.name === wanted && role.kind === "probe") {
      const free = values.findIndex((text) => !splitProbe(text)[0]);
      const probe = joinProbe(column.name, free < 0 ? usualPlace(values.length) : splitProbe(values[free])[1]);
      edit("experiment", { [wanted]: free < 0 ? [...values, probe] : values.with(free, probe) });
    } else if (role.name === wanted) {
      const [replaced, value] = [counterpart(wanted), store.draft.options[counterpart(wanted)]];
      if (value) edit("guesses", { [replaced]: value });
      edit("experiment", { [replaced]: undefined, [wanted]: role.repeatable ? [...values, column.name] : column.name });
    }
  }
}

/** @param {{column: Column}} props */
function Unit({ column }) {
  const stated = listed(store.draft.options.column_units);
  const isOwn = (/** @type {string} */ text) => names(text.slice(0, text.lastIndexOf("=")), column);
  const unit = stated.find(isOwn)?.split("=").at(-1) ?? "";
  const set = (/** @type {string} */ next) => {
    const all = [...stated.filter((text) => !isOwn(text)), ...(next.trim() ? [`${column.name}=${next.trim()}`] : [])];
    edit("experiment", { column_units: all.length ? all : undefined });
  };
  return html`<input key=${unit} aria-label="Unit of ${column.name}" list="units" size="6" placeholder="as read" defaultValue=${unit} onChange=${typed(set)} />`;
}
