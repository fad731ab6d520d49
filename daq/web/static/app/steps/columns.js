// The table in which a file's columns are given their meanings and units.

import { useState } from "preact/hooks";
import { digits } from "../../shared/format.js";
import { html, typed } from "../../shared/html.js";
import { setOption } from "../actions.js";
import { Select } from "../fields/controls.js";
import { joinProbe, splitProbe, usualPlace } from "../fields/probe.js";
import { columnCalled } from "../reading.js";
import { edit, fieldsOf, listed, store } from "../store.js";

const UNITS = ["C", "F", "K", "V", "mV", "ohm", "W", "W/m2", "%", "none"];

/** @param {{columns: Column[]}} props */
export function Columns({ columns }) {
  // Every option that names a column is something that a column can be.
  const roles = fieldsOf("experiment").filter(({ kind }) => kind === "column" || kind === "probe");
  const choices = roles.map(({ name, label }) => [
    name,
    label
      .replace(/^Column of (the )?| column$/g, "")
      .replace(/^Probe.*/, "Probe")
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
const names = (text, column) => columnCalled(text) === column.name;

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
      setOption(wanted, role.repeatable ? [...values, column.name] : column.name);
    }
  }
}

/** @param {{column: Column}} props */
function Unit({ column }) {
  const stated = listed(store.draft.options.column_units);
  const isOwn = (/** @type {string} */ text) => names(text.slice(0, text.lastIndexOf("=")), column);
  const unit = stated.find(isOwn)?.split("=").at(-1) ?? "";
  // It counts once it is complete, since half of one unit may be another.
  const [text, setText] = useState(/** @type {string | null} */ (null));
  const set = (/** @type {string} */ next) => {
    setText(null);
    const all = [...stated.filter((text) => !isOwn(text)), ...(next.trim() ? [`${column.name}=${next.trim()}`] : [])];
    edit("experiment", { column_units: all.length ? all : undefined });
  };
  return html`<input aria-label="Unit of ${column.name}" list="units" size="6" placeholder="as read" value=${text ?? unit} onInput=${typed(setText)} onChange=${typed(set)} />`;
}
