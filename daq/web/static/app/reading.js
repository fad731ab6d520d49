// The draft's data file, as the server reads it.

import { useEffect, useState } from "preact/hooks";
import { ask, query, reason } from "../shared/server.js";
import { fieldsOf, store } from "./store.js";

/** @type {Map<string, {key: string, data: string, value: any, error: string}>} */
const latest = new Map();

/**
 * Return a route's answer for the data, asking again when the file or the options of these groups change.
 * @param {string} route
 * @param {string[]} groups
 */
function useAnswer(route, groups, asked = "", ready = true) {
  const [, redraw] = useState({});
  const { draft, form, formFor } = store;
  // While something is being typed, the last value that was checked stands.
  const settled = formFor?.data === draft.data ? formFor : draft;
  const values = fieldsOf("experiment", ...groups).map(({ name }) => settled.options[name]);
  const stamp = formFor === settled ? form?.calls.fit?.files[draft.data] : undefined;
  const key = ready && stamp !== undefined ? JSON.stringify([draft.data, stamp, values, asked]) : "";
  useEffect(() => {
    if (!key || latest.get(route)?.key === key) return;
    const stop = new AbortController();
    const keep = (/** @type {unknown} */ value, error = "") => {
      if (stop.signal.aborted) return;
      latest.set(route, { key, data: draft.data, value, error });
      redraw({});
    };
    ask(`api/${route}?${asked}`, settled, stop.signal).then(keep, (error) => keep(null, reason(error)));
    return () => stop.abort();
  }, [key]);
  const found = latest.get(route);
  return found?.data === draft.data ? found : { value: null, error: "" };
}

/** @param {Span | null} zoom @returns {{value: Plotted | null, error: string}} */
export const usePlotted = (zoom) =>
  useAnswer("plot", ["reading", "window"], String(query({ from: zoom?.[0], to: zoom?.[1] })));

/** It takes longer than the plot, and so waits for it. @param {boolean} ready @returns {{value: Inspection | null}} */
export const useInspection = (ready) => useAnswer("inspection", ["reading"], "", ready);

/** @returns {Plotted | null} */
function lastPlotted() {
  const found = latest.get("plot");
  return found?.data === store.draft.data ? found.value : null;
}

/** Return the data's channels, if it has been read. */
export const channels = () => lastPlotted()?.channels ?? [];

/** Return the name of the column that a name or a number stands for, as the commands take it. @param {string} text */
export const columnCalled = (text) =>
  (channels().find(({ name }) => name === text) ?? channels().find(({ column }) => String(column) === text))?.name ??
  text;

export const isSimulated = () => lastPlotted()?.simulated ?? false;

/** Return a trace in the units that results are shown in. @template {Trace} T @param {T} trace @returns {T} */
export function inUnits(trace, zero = 32) {
  if (store.draft.options.units !== "us" || trace.is_temperature === false) return trace;
  const convert = (/** @type {Values} */ values) => values.map((each) => (each === null ? null : 1.8 * each + zero));
  const columns = Object.entries(trace).filter(([key]) => ["values", "low", "high"].includes(key));
  return { ...trace, ...Object.fromEntries(columns.map(([key, values]) => [key, convert(values)])) };
}

/** @param {Trace[]} traces */
export const titleOf = (traces) =>
  traces.some((each) => each.is_temperature !== false)
    ? `Temperature (${store.draft.options.units === "us" ? "°F" : "°C"})`
    : "Reading";
