// When the control that has the focus leaves the page, Tab must go on from where it was, and not from the top.

/** @param {HTMLElement} page */
export function keepFocus(page) {
  /** @type {EventTarget[]} */
  let path = [];
  page.addEventListener("focusin", (event) => {
    path = event.composedPath();
  });
  new MutationObserver(() => {
    const [lost, ...around] = /** @type {HTMLElement[]} */ (path);
    if (!lost || lost.isConnected || document.activeElement !== document.body) return;
    const nearest = around.find((each) => each.isConnected);
    nearest?.setAttribute("tabindex", "-1");
    nearest?.focus({ preventScroll: true });
  }).observe(page, { childList: true, subtree: true });
}
