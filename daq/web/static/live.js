// The page holds no state of its own, so a reload loses nothing. All text goes in as text, never as HTML.

import { draw, zoom } from "./plot.js";

const $ = (id) => document.getElementById(id);
const headers = { "X-Token": new URLSearchParams(location.hash.slice(1)).get("token") ?? "" };
let refusal = ""; // why the last control failed
let closed = false;

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

// Untouched unless changed, so that screen readers stay quiet and a selection survives.
function fill(parent, children) {
  const fresh = element("div", "", ...children);
  if (fresh.innerHTML !== parent.innerHTML) parent.replaceChildren(...fresh.childNodes);
}

function clock(seconds) {
  const whole = Math.floor(Math.abs(seconds)), two = (number) => String(Math.floor(number)).padStart(2, "0");
  const minutes = whole < 3600 ? Math.floor(whole / 60) : `${Math.floor(whole / 3600)}:${two((whole / 60) % 60)}`;
  return `${seconds < 0 ? "−" : ""}${minutes}:${two(whole % 60)}`;
}

function rateText(kelvinPerSecond) {
  const size = Math.abs(60 * kelvinPerSecond).toFixed(1);
  return `${Number(size) ? (kelvinPerSecond > 0 ? "+" : "−") : ""}${size} K/min`;
}

function readingCard({ name, latest, rate, unit, colour, is_temperature }, alarms) {
  const faulty = typeof latest !== "number";
  const shown = faulty
    ? [`⚠ ${latest ?? "no reading"}`]
    : [is_temperature ? latest.toFixed(2) : String(Number(latest.toPrecision(5))), element("small", "", ` ${unit}`)];
  const card = element("div", faulty ? "fault" : "", element("dt", "", name), element("dd", "", ...shown));
  if (rate !== null) card.append(element("dd", "rate", rateText(rate)));
  card.classList.toggle("alarmed", alarms.some((alarm) => alarm.channel === name));
  card.style.setProperty("--colour", colour);
  return card;
}

const alarmRow = ({ time, channel, text }) => element("p", "", `⚠ Alarm: ${channel} ${text}, since ${clock(time)}`);

const answerRow = ({ label, value, detail }) =>
  element("div", "", element("dt", "", label), element("dd", "value", value), element("dd", "detail", detail));

function arrivalRow({ name, time, overall }, now) {
  if (time === null) return answerRow({ label: name, value: "never", detail: "The curve does not get there." });
  if (time <= now) return answerRow({ label: name, value: "reached", detail: `at ${clock(time)}` });
  const [soonest, latest] = (overall ?? []).map((end) => (end === null ? "never" : clock(end)));
  const range = soonest === latest ? "" : ` (95 %: ${soonest} to ${latest})`;
  return answerRow({ label: name, value: `in ${clock(time - now)}`, detail: `at ${clock(time)}${range}` });
}

const eventRow = ({ time, kind, channel, text }) =>
  element("li", "", element("span", "", clock(time)), [kind, channel, text].filter(Boolean).join(" · "));

function showConnection(text, mood) {
  fill($("connection"), [text]);
  $("connection").className = `badge ${mood}`;
}

function showFit({ model, verdict, enough, answers = [], arrivals = [], caveats = [] }, now) {
  $("model").textContent = model ?? "";
  fill($("verdict"), [enough ? `✓ ${verdict}` : verdict]);
  $("verdict").className = enough ? "good" : "";
  fill($("answers"), answers.map(answerRow));
  fill($("arrivals"), arrivals.map((arrival) => arrivalRow(arrival, now)));
  $("caveats").hidden = !caveats.length;
  fill($("caveats").firstChild, [`${caveats.length} ${caveats.length > 1 ? "cautions" : "caution"}`]);
  fill($("caveats").lastChild, caveats.map((text) => element("li", "", text)));
}

function show(state) {
  const justEnded = state.ended && !document.body.classList.contains("over");
  document.title = `${state.alarms.length ? "⚠ Alarm · " : ""}${state.file} · thermodaq`;
  document.body.classList.toggle("over", state.ended);
  $("file").textContent = state.file;
  $("simulated").hidden = !state.simulated;
  $("clock").textContent = `${clock(state.time)} · ${state.rows.toLocaleString("en")} rows`;
  $("progress").hidden = state.progress === null || state.ended;
  $("progress").value = state.progress ?? 0;
  $("controls").disabled = !state.may_control;
  $("target-form").hidden = !state.may_control;
  if (justEnded && document.activeElement !== $("target")) $("report").focus();
  $("target").defaultValue = state.target;
  showConnection(state.connection, state.ended ? "" : state.healthy ? "good" : "bad");
  const viewOnly = state.may_control ? "" : "View only: the controls need the full address, with its token.";
  fill($("alerts"), [refusal, viewOnly, ...state.alerts].filter(Boolean).map((text) => element("p", "", text)));
  fill($("alarms"), state.alarms.map(alarmRow));
  fill($("readings"), state.channels.map((channel) => readingCard(channel, state.alarms)));
  fill($("events"), state.events.map(eventRow).reverse());
  showFit(state.fit, state.time);
  draw(state);
}

async function send(control, text = "") {
  try {
    const response = await fetch(control, {
      method: "POST",
      headers: { ...headers, "Content-Type": "application/json" },
      body: JSON.stringify({ text }),
    });
    refusal = response.ok ? "" : await response.text();
  } catch {
    refusal = "That did not reach thermodaq: check that it is still running.";
  }
  return !refusal;
}

function onSubmit(form, action) {
  $(form).onsubmit = (event) => {
    event.preventDefault();
    action();
  };
}

$("plunge").onclick = () => send("mark", "plunge");
$("stop").onclick = () => send("stop");
$("close").onclick = async () => (closed = await send("close"));
onSubmit("note-form", async () => (await send("mark", $("note").value)) && $("note-form").reset());
onSubmit("target-form", () => send("target", $("target").value));

for (let wait = false; !closed; wait = true) {
  const query = new URLSearchParams({ ...(wait && { wait: 1 }), ...(zoom && { from: zoom[0], to: zoom[1] }) });
  const state = await fetch(`state?${query}`, { headers }).then((reply) => reply.json()).catch(() => null);
  if (state) {
    // One bad frame must not end the updates.
    try {
      show(state);
    } catch (error) {
      reportError(error);
    }
  } else if (!closed) {
    showConnection("No contact with thermodaq", "bad");
    await new Promise((resume) => setTimeout(resume, 2000));
  }
}
showConnection("Closed", "");
$("controls").hidden = $("target-form").hidden = true;
