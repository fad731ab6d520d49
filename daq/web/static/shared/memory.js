// What the browser keeps for a page. It may refuse, and the page must work all the same.

/** @param {"localStorage" | "sessionStorage"} place @param {string} key */
export function recall(place, key) {
  try {
    return JSON.parse(window[place].getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/** @param {"localStorage" | "sessionStorage"} place @param {string} key @param {unknown} value */
export function remember(place, key, value) {
  try {
    window[place].setItem(key, JSON.stringify(value));
  } catch {
    // Only a reload is the worse for it.
  }
}
