// The plot of all channels, their fit and the events. Times are in seconds outside this file.

const plot = document.getElementById("plot");
const INK = "#1c2430", GRID = "#e4e7eb", ALARM = "#a34700";
const DASHES = ["solid", "dot", "dashdot"];
const MOST_EVENTS = 40;
const MOST_CHANNELS = 8; // beyond which only temperatures are drawn at first

let axis = { seconds: 1 };
let latest = null;
export let zoom = null; // [from, to], or null to follow the whole run

// Plotly reads some HTML in its labels.
const literal = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const scaled = (times) => times.map((time) => time / axis.seconds);

function channelTrace(channel, index, all) {
  const earlierAlike = all.slice(0, index).filter((other) => other.colour === channel.colour).length;
  const alone = (value, at, values) => value !== null && values[at - 1] == null && values[at + 1] == null;
  const isolated = channel.values.some(alone);
  return {
    x: scaled(channel.time),
    y: channel.values,
    uid: `channel${index}`,
    name: literal(channel.is_temperature || !channel.unit ? channel.name : `${channel.name} (${channel.unit})`),
    yaxis: channel.is_temperature ? "y" : "y2",
    visible: channel.is_temperature || all.length <= MOST_CHANNELS || "legendonly",
    mode: isolated ? "lines+markers" : "lines",
    marker: { size: 3 },
    line: { color: channel.colour, width: 2, dash: DASHES[earlierAlike % DASHES.length] },
    hovertemplate: "%{y:.5~g}",
  };
}

function fitTraces(curve, channels) {
  const colour = channels.find((channel) => channel.name === curve.name)?.colour ?? INK;
  const shared = { x: scaled(curve.time), mode: "lines", showlegend: false, hoverinfo: "skip" };
  return [
    { ...shared, y: curve.low, line: { width: 0 } },
    { ...shared, y: curve.high, line: { width: 0 }, fill: "tonexty", fillcolor: `${colour}33` },
    { ...shared, y: curve.values, line: { color: colour, width: 1.3, dash: "dash" } },
  ];
}

function eventLine(event) {
  const x = event.time / axis.seconds, color = event.kind === "mark" ? INK : ALARM;
  const text = literal((event.kind === "mark" && event.text ? event.text : event.kind).slice(0, 24));
  return {
    type: "line", x0: x, x1: x, yref: "paper", y0: 0, y1: 1,
    line: { color, width: 1, dash: "dot" },
    label: { text, textposition: "end", xanchor: "right", yanchor: "top", font: { color, size: 11 } },
  };
}

function layout(state) {
  const shapes = state.events.filter((event) => !["note", "stop"].includes(event.kind)).slice(-MOST_EVENTS).map(eventLine);
  const target = state.fit.target;
  if (target != null) {
    shapes.push({ type: "line", xref: "paper", x0: 0, x1: 1, y0: target, y1: target, line: { color: INK, width: 0.7 } });
  }
  const look = { gridcolor: GRID, zeroline: false, automargin: true };
  return {
    shapes,
    margin: { l: 10, r: 10, t: 10, b: 46 },
    font: { family: getComputedStyle(plot).fontFamily, color: INK, size: 13 },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", maxheight: 0.2, traceorder: "normal", uirevision: "keep what was hidden" },
    showlegend: true,
    hovermode: "x unified",
    xaxis: { ...look, title: { text: axis.label, font: { size: 13 }, standoff: 6 }, ...(zoom ? { range: scaled(zoom) } : { autorange: true }) },
    yaxis: { ...look, title: { text: "Temperature (°C)", font: { size: 13 }, standoff: 8 }, fixedrange: true },
    yaxis2: { ...look, overlaying: "y", side: "right", tickmode: "auto", showgrid: false, fixedrange: true },
  };
}

function setZoom(range) {
  zoom = range;
  if (latest) draw(latest);
}

function move(factor, shift) {
  if (!latest) return;
  const [from, to] = plot.layout.xaxis.range.map((x) => x * axis.seconds);
  const width = to - from, middle = (from + to) / 2 + shift * width;
  setZoom([middle - (factor * width) / 2, middle + (factor * width) / 2]);
}

let dragging = false;
plot.addEventListener("pointerdown", () => (dragging = true));
for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => (dragging = false));

export function draw(state) {
  const first = !latest;
  latest = state;
  if (dragging && !first) return;
  axis = state.axis;
  const fit = (state.fit.curves ?? []).flatMap((curve) => fitTraces(curve, state.channels));
  const config = { responsive: true, displayModeBar: false, showTips: false, doubleClick: "autosize" };
  Plotly.react(plot, [...fit, ...state.channels.map(channelTrace)], layout(state), config);
  if (first) {
    plot.on("plotly_relayout", (change) => {
      if ("xaxis.autorange" in change) zoom = null;
      else if ("xaxis.range[0]" in change) zoom = plot.layout.xaxis.range.map((x) => x * axis.seconds);
    });
  }
}

document.getElementById("show-all").onclick = () => setZoom(null);
for (const button of document.querySelectorAll("[data-zoom], [data-pan]")) {
  button.onclick = () => move(Number(button.dataset.zoom ?? 1), Number(button.dataset.pan ?? 0));
}
