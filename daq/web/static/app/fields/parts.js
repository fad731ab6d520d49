// The parts of a layer or a stage, as the commands take them: thickness=3mm,material=pvc.

/** @param {string} text @returns {Typed} */
export function splitParts(text) {
  // A comma that is followed by a number belongs to a curve, as in k=1@0C,2@90C.
  const parts = text.split(/,(?=\s*[a-z][a-z _-]*(?:=|,|$))/i).filter((part) => part.trim());
  return Object.fromEntries(
    parts.map((part) => {
      const [, name, value = "yes"] = /** @type {RegExpMatchArray} */ (part.match(/^([^=]*)(?:=(.*))?$/s));
      return [name.trim().toLowerCase().replace(/[ -]/g, "_"), value];
    }),
  );
}

/** An empty part is kept, since that keeps its field on the page. @param {Record<string, Value | undefined>} values */
export const joinParts = (values) =>
  Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name.replaceAll("_", "-")}=${value}`)
    .join(",");

/** Where commas divide the parts of a text, one in a number can only be a decimal point. @param {string} text */
export const withPoint = (text) => (text.includes("@") ? text : text.replaceAll(",", "."));
