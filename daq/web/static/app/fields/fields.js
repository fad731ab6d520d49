// A list of fields: those that matter or have a value, and a menu of the rest.

import { useEffect } from "preact/hooks";
import { html, typed } from "../../shared/html.js";
import { setOption } from "../actions.js";
import { edit, listed, store, update, valuesOf } from "../store.js";
import { blamed, worded } from "../words.js";
import { standing } from "../work.js";
import { Alarm, Choice, ColumnChoice, cautionFor, FileChoice, Quantity, Text } from "./controls.js";
import { joinParts, splitParts, withPoint } from "./parts.js";
import { newProbe, Probe } from "./probe.js";

const CONTROLS = {
  quantity: Quantity,
  choice: Choice,
  text: Text,
  column: ColumnChoice,
  file: FileChoice,
  probe: Probe,
  alarm: Alarm,
  parts: Parts,
};

/**
 * The fields of one scope of the draft. `failure` is shown beside the field that it names.
 * @param {{scope: string, fields: Field[], more?: string, failure?: string}} props
 */
export function Fields({
  scope,
  fields,
  more = "Add more",
  failure = standing(store.step in store.jobs ? store.step : "fit").fault,
}) {
  const culprit = fields.some((field) => field.error) ? "" : blamed(failure);
  const shown = fields.map((field) => (culprit === `${scope}-${field.name}` ? { ...field, error: failure } : field));
  const set = (/** @type {string} */ name, /** @type {Value | undefined} */ value) =>
    scope === "experiment" ? setOption(name, value) : edit(scope, { [name]: value });
  return html`<${FieldList} prefix=${scope} fields=${shown} values=${valuesOf(scope)} set=${set} more=${more} />`;
}

/** @param {{prefix: string, fields: Field[], values: Typed, set: (name: string, value?: Value) => void, more: string}} props */
function FieldList({ prefix, fields, values, set, more }) {
  const idOf = (/** @type {Field} */ field) => `${prefix}-${field.name}`;
  const isShown = (/** @type {Field} */ field) => field.main || field.name in values || Boolean(field.error);
  const sought = fields.find((field) => idOf(field) === store.sought);
  useEffect(() => {
    if (!sought || store.sought !== idOf(sought)) return;
    if (!isShown(sought)) return set(sought.name, sought.repeatable ? [""] : "");
    const row = document.getElementById(`${idOf(sought)}-row`);
    row?.scrollIntoView({ block: "nearest" });
    /** @type {HTMLElement | null | undefined} */ (row?.querySelector(".control :is(input, select, button)"))?.focus();
    update({ sought: "" });
  });
  const hidden = fields.filter((field) => !isShown(field));
  return html`
    <div class="fields">
      ${fields.filter(isShown).map(
        (field) => html`<${Row} key=${field.name} id=${idOf(field)} field=${field} value=${values[field.name]}
          set=${(/** @type {Value | undefined} */ value) => set(field.name, value)} />`,
      )}
      ${hidden.length > 0 && html`<${Menu} label=${more} fields=${hidden} choose=${(/** @type {Field} */ field) => update({ sought: idOf(field) })} />`}
    </div>`;
}

/** @param {{label: string, fields: Field[], choose: (field: Field) => void}} props */
function Menu({ label, fields, choose }) {
  const close = (/** @type {Event} */ event) =>
    /** @type {HTMLElement} */ (event.currentTarget).closest("details")?.removeAttribute("open");
  return html`
    <details class="menu">
      <summary>${label}</summary>
      <div>
        ${fields.map(
          (field) => html`
          <button type="button" key=${field.name} title=${field.help} onClick=${(/** @type {Event} */ event) => {
            close(event);
            choose(field);
          }}>
            ${field.label}
          </button>`,
        )}
      </div>
    </details>`;
}

/** @param {{id: string, field: Field, value: Value | undefined, set: (value?: Value) => void}} props */
function Row({ id, field, value, set }) {
  const caution = typeof value === "string" && cautionFor(field, value);
  const about = { id, "aria-describedby": `${id}-about`, "aria-invalid": Boolean(field.error) };
  const remove =
    !field.main &&
    !field.repeatable &&
    html`
    <button type="button" class="quiet remove" aria-label="Remove ${field.label}" onClick=${() => set(undefined)}>×</button>`;
  return html`
    <div class="field ${field.kind}" id="${id}-row">
      ${field.repeatable ? html`<span class="label">${field.label}</span>` : html`<label for=${id}>${field.label}</label>`}
      <div class="control">
        ${
          field.kind === "switch"
            ? html`<div class="item"><input type="checkbox" ...${about} checked=${value === true} onChange=${typed(() => set(value !== true))} />${remove}</div>`
            : field.repeatable
              ? html`<${Items} field=${field} texts=${listed(value).length || !startsOpen(field) ? listed(value) : [""]} set=${set} about=${about} />`
              : html`<div class="item"><${CONTROLS[field.kind]} field=${field} text=${String(value ?? "")} set=${set} about=${about} index=${0} />${remove}</div>`
        }
      </div>
      <div class="about" id="${id}-about">
        ${field.error && html`<p class="error" role="alert">${worded(withoutOwnName(field))}</p>`}
        ${caution && html`<p class="caution">${caution}</p>`}
        ${!field.error && html`<p class="note help">${worded(field.help, false)}</p>`}
      </div>
    </div>`;
}

/** @param {Field} field */
const startsOpen = ({ main, kind, group }) => main && kind === "text" && !group;

/** An error that stands beside its field need not begin by naming it. @param {Field} field */
const withoutOwnName = ({ error, flag }) =>
  error.startsWith(`${flag} `)
    ? error.slice(flag.length + 1).replace(/^(?=(is|cannot|needs|names|takes) )|^'?[\w-]+=\S* /, "This ")
    : error;

/** @param {{field: Field, texts: string[], set: (value?: Value) => void, about: Editing["about"]}} props */
function Items({ field, texts, set, about }) {
  const kind = /** @type {keyof typeof CONTROLS} */ (field.kind);
  const add = () => {
    set([...texts, kind === "probe" ? newProbe(texts) : ""]);
    const row = document.getElementById(`${about.id}-add`);
    setTimeout(() =>
      /** @type {HTMLElement | null | undefined} */ (
        row?.previousElementSibling?.querySelector("input, select")
      )?.focus(),
    );
  };
  const without = (/** @type {number} */ index) => {
    const rest = texts.filter((_, at) => at !== index);
    set(rest.length ? rest : undefined);
    document.getElementById(`${about.id}-add`)?.focus();
  };
  return html`
    ${texts.map(
      (text, index) => html`
      <div class="item">
        <${CONTROLS[kind]} field=${field} text=${text} index=${index} set=${(/** @type {string} */ next) => set(texts.with(index, next))}
          about=${{ ...about, id: `${about.id}-${index}`, "aria-label": `${field.label} ${index + 1}` }} />
        <button type="button" class="quiet remove" aria-label="Remove ${field.label} ${index + 1}" onClick=${() => without(index)}>×</button>
      </div>`,
    )}
    <button type="button" class="link" id="${about.id}-add" aria-label="Add to ${field.label}" onClick=${add}>+ Add</button>`;
}

/** A layer or a stage, whose own fields are written into one text. @param {Editing} props */
function Parts({ field, text, set, about, index }) {
  const values = splitParts(text);
  const setPart = (/** @type {string} */ name, /** @type {Value | undefined} */ value) =>
    set(joinParts({ ...values, [name]: value && withPoint(String(value)) }));
  return html`
    <fieldset class="part" aria-label="${field.label} ${index + 1}">
      <${FieldList} prefix=${about.id} fields=${field.parts} values=${values} set=${setPart} more="More" />
    </fieldset>`;
}
