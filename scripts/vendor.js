// Copy the pages' libraries, unchanged and with their licences, from node_modules into the package.
// With --check, only say whether the copies are up to date.

import { existsSync, readFileSync, writeFileSync } from "node:fs";

const LIBRARIES = {
  htm: { "htm.js": "dist/htm.mjs" },
  preact: { "preact.js": "dist/preact.mjs", "preact-hooks.js": "hooks/dist/hooks.mjs" },
  uplot: { "uplot.js": "dist/uPlot.esm.js", "uplot.css": "dist/uPlot.min.css" },
};

const read = (path) => readFileSync(new URL(`../node_modules/${path}`, import.meta.url), "utf8").replaceAll("\r", "");
const copies = {};
const notices = [];
for (const [library, files] of Object.entries(LIBRARIES)) {
  for (const [name, source] of Object.entries(files)) copies[name] = read(`${library}/${source}`);
  const { version, license } = JSON.parse(read(`${library}/package.json`));
  notices.push(`${library} ${version} (${license}): ${Object.keys(files).join(", ")}\n\n${read(`${library}/LICENSE`)}`);
}
copies["NOTICES.txt"] = notices.join(`\n${"=".repeat(80)}\n\n`);

for (const [name, text] of Object.entries(copies)) {
  const target = new URL(`../daq/web/static/vendor/${name}`, import.meta.url);
  if (!process.argv.includes("--check")) {
    writeFileSync(target, text);
  } else if (!existsSync(target) || readFileSync(target, "utf8") !== text) {
    console.error(`vendor/${name} is not the locked version: run npm run vendor.`);
    process.exitCode = 1;
  }
}
