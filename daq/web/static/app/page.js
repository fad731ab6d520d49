// The frame of a step: its title, the way on, and what it says when it has nothing to show.

import { html } from "../shared/html.js";
import { go } from "./actions.js";

/** @param {{title: string, lead?: Children, next?: [string, string], extra?: Children, children: Children}} props */
export const Page = ({ title, lead, next, extra, children }) => html`
  <div class="title">
    <div>
      <h1 tabindex="-1">${title}</h1>
      ${lead && html`<p class="note">${lead}</p>`}
    </div>
    ${extra}
    ${next && html`<button type="button" class="primary" onClick=${() => go(next[0])}>${next[1]} <span aria-hidden="true">→</span></button>`}
  </div>
  ${children}`;

/** @param {{steps: [string, string][], children: Children}} props */
export const Nothing = ({ steps, children }) => html`
  <div class="panel nothing">
    <p>${children}</p>
    <div class="row">${steps.map(([step, label]) => html`<button type="button" onClick=${() => go(step)}>${label}</button>`)}</div>
  </div>`;
