// Markup is written as tagged templates. A value put into one is always text, and never HTML.

import htm from "htm";
import { h } from "preact";

/** @type {(strings: TemplateStringsArray, ...values: unknown[]) => Children} */
export const html = /** @type {any} */ (htm).bind(h);

/**
 * Return a handler that is given what a control now holds.
 * @param {(text: string) => unknown} act
 */
export const typed = (act) => (/** @type {Event} */ event) =>
  act(/** @type {HTMLInputElement} */ (event.currentTarget).value);

/** Return a handler that takes the place of sending a form or following a link. @param {() => unknown} act */
export const submitted = (act) => (/** @type {Event} */ event) => {
  event.preventDefault();
  act();
};
