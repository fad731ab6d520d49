// Light or dark: the system's choice until the button is pressed.

import { useEffect, useState } from "preact/hooks";
import { html } from "./html.js";
import { recall, remember } from "./memory.js";

const COLOURS = 7;
const root = document.documentElement;
const prefersDark = matchMedia("(prefers-color-scheme: dark)");

function apply(chosen = recall("localStorage", "theme")) {
  root.dataset.theme = chosen ?? (prefersDark.matches ? "dark" : "light");
  dispatchEvent(new Event("theme"));
}
prefersDark.addEventListener("change", () => apply());
apply();

export function useTheme() {
  const [theme, setTheme] = useState(root.dataset.theme);
  useEffect(() => {
    const follow = () => setTheme(root.dataset.theme);
    addEventListener("theme", follow);
    return () => removeEventListener("theme", follow);
  }, []);
  return theme;
}

export function ThemeButton() {
  const other = useTheme() === "dark" ? "light" : "dark";
  const choose = () => {
    remember("localStorage", "theme", other);
    apply(other);
  };
  return html`<button type="button" class="quiet" onClick=${choose} aria-label="Use the ${other} theme">◐</button>`;
}

/** Return the name of the style property that holds a channel's colour. @param {number} index */
export const colourOf = (index) => (index < 0 ? "--muted" : `--series-${index % COLOURS}`);

/** Colours repeat in a long list, so lines then differ by their dashes. @param {number} index */
export const dashOf = (index) => [[], [2, 4], [9, 4, 2, 4]][Math.floor(Math.max(index, 0) / COLOURS) % 3];

/** A canvas needs a property's value. @param {string} property */
export const styled = (property) => getComputedStyle(root).getPropertyValue(property).trim();
