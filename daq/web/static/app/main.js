// The workbench's start: what this tab was doing, the address bar, and files dropped anywhere.

import { render } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { ring } from "../shared/bell.js";
import { html } from "../shared/html.js";
import { ask, query, reason, token } from "../shared/server.js";
import { complain, go } from "./actions.js";
import { keepFocus } from "./focus.js";
import { takeFiles } from "./opening.js";
import { Shell, STEPS } from "./shell.js";
import { kept, onChange, store, update } from "./store.js";
import { keepInStep, refreshForm } from "./sync.js";

const page = /** @type {HTMLElement} */ (document.getElementById("page"));
const inAddress = () => new URLSearchParams(location.hash.slice(1));
const addressOf = (/** @type {string} */ step) => `#${query({ token, step })}`;

function Workbench() {
  const [, redraw] = useState({});
  const { step, recording } = store;
  useLayoutEffect(() => void onChange(() => redraw({})), []);
  useLayoutEffect(() => {
    const alarms = recording?.active ? recording.state.alarms : [];
    ring(alarms);
    document.title = `${alarms.length ? "⚠ Alarm · " : ""}${STEPS[step][0]} · thermodaq`;
  });
  useLayoutEffect(() => {
    if (inAddress().get("step") !== step) history.pushState(null, "", addressOf(step));
    scrollTo(0, 0);
    page.querySelector("h1")?.focus({ preventScroll: true });
  }, [step]);
  return html`<${Shell} />`;
}

function listen() {
  addEventListener("popstate", () => {
    const step = inAddress().get("step") ?? "";
    // The address of a workbench that was started again differs only after the #.
    if (inAddress().get("token") !== token) location.reload();
    else if (Object.hasOwn(STEPS, step)) go(step);
  });
  const hover = (/** @type {boolean} */ over) => (/** @type {DragEvent} */ event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    page.classList.toggle("dropping", over);
    if (event.type === "drop") takeFiles([...event.dataTransfer.files]).catch(complain);
  };
  addEventListener("dragover", hover(true));
  addEventListener("dragleave", hover(false));
  addEventListener("drop", hover(false));
}

async function start() {
  /** @type {[Introduction, {recording: Recording | null}]} */
  const [introduction, { recording }] = await Promise.all([ask("api/introduction"), ask("api/status", { files: [] })]);
  const joined = recording?.active && {
    draft: { ...recording.draft, data: "" },
    step: "record",
    following: recording.name,
  };
  const given = {
    draft: introduction.draft,
    step: Object.keys(introduction.draft.options).length ? "experiment" : "data",
  };
  Object.assign(store, { introduction, recording }, kept("sessionStorage") || joined || kept("localStorage") || given);
  history.replaceState(null, "", addressOf(store.step));
  render(html`<${Workbench} />`, page);
  update({});
  await refreshForm();
  keepInStep();
}

listen();
keepFocus(page);
start().catch((error) =>
  render(html`<main><h1>thermodaq</h1><p class="standing bad" role="alert">${reason(error)}</p></main>`, page),
);
