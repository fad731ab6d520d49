// A picture drawn by uPlot. Its x is in the unit of the time axis, and everything outside is in seconds.

import uPlot from "uplot";
import { digits } from "./format.js";
import { colourOf, dashOf, styled } from "./theme.js";

const FEW_READINGS = 120;
const MOST_EVENTS = 40;
const FINEST = 0.01; // degrees

/** @param {TimeAxis} axis @param {number} time */
export const toX = (axis, time) => (time - (axis.origin ?? 0)) / axis.seconds;

/** @param {TimeAxis} axis @param {number} x */
export const toTime = (axis, x) => x * axis.seconds + (axis.origin ?? 0);

/** @param {Picture} picture @param {string} name */
export const indexOf = (picture, name) => (picture.names ?? picture.traces.map((each) => each.name)).indexOf(name);

/** @param {Trace} trace */
const isOther = (trace) => trace.is_temperature === false;

/** @param {Trace} trace */
const isSparse = ({ values }) =>
  values.length <= FEW_READINGS ||
  values.some((each, at) => each !== null && values[at - 1] == null && values[at + 1] == null);

/** Return what a new chart must be made for, where new data will not do. @param {Picture} picture */
export const structureOf = (picture) =>
  JSON.stringify([
    picture.axis,
    picture.title,
    picture.stacked,
    picture.traces.map((each) => [indexOf(picture, each.name), each.is_temperature, isSparse(each)]),
    picture.curves?.length,
  ]);

/** @param {Picture} picture @returns {uPlot.AlignedData} */
export function dataOf({ axis, traces, curves = [] }) {
  const tables = [...traces, ...curves].map(({ time, values }) => {
    let last = -Infinity;
    // Joining keeps one value for each x, and a break in a line shares its time with the reading before it.
    const rising = time.map((moment) => {
      last = Math.max(toX(axis, moment), last + 1e-12 * (1 + Math.abs(last)) || -Infinity);
      return last;
    });
    return /** @type {uPlot.AlignedData} */ ([rising, values]);
  });
  return tables.length ? uPlot.join(tables) : [[]];
}

/**
 * @param {HTMLElement} box
 * @param {() => Picture} now the picture as it is whenever the chart is drawn
 * @param {(time: number | null) => void} onHover
 */
export function makeChart(box, now, onHover) {
  const picture = now();
  const { traces, curves = [] } = picture;
  // The lettering grows with the page's, which is larger on a large screen.
  const { fontSize, fontFamily } = getComputedStyle(box);
  const letter = Math.round(0.88 * Number.parseFloat(fontSize));
  const font = `${letter}px ${fontFamily}`;
  const onRight = traces.every(isOther) ? [] : traces.filter(isOther);
  /** @type {uPlot.Axis} */
  const look = {
    font,
    labelFont: font,
    labelSize: letter + 7,
    stroke: styled("--muted"),
    grid: { stroke: styled("--grid"), width: 1 },
    ticks: { show: false },
    values: (_, ticks) => ticks.map((tick) => digits(tick, 10)),
  };
  const units = [...new Set(onRight.map((each) => each.unit || "no unit"))].join(", ");
  /** @type {uPlot.Options} */
  const options = {
    width: box.clientWidth,
    height: box.clientHeight,
    padding: [10, 14, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false, y: false }, points: { show: false }, bind: { dblclick: () => null } },
    scales: { x: { time: false }, y: picture.bands ? { range: aboutZero } : {} },
    axes: [
      { ...look, label: picture.stacked ? undefined : picture.axis.label, size: 2 * letter, space: 70 },
      {
        ...look,
        label: picture.title,
        size: 4 * letter,
        space: 2.4 * letter,
        ...(picture.bands && { splits: eitherSide }),
      },
      ...(onRight.length
        ? [{ ...look, label: units, scale: "other", side: 1, size: 5 * letter, grid: { show: false } }]
        : []),
    ],
    series: [
      {},
      ...traces.map((trace) =>
        readingsLook(
          trace,
          indexOf(picture, trace.name),
          onRight.includes(trace),
          curves.length ? 3 : picture.bands ? 1 : 2,
        ),
      ),
      ...curves.map(() => ({ stroke: styled("--ink"), width: 1.3, dash: [7, 4], points: { show: false } })),
    ],
    hooks: {
      drawAxes: [(chart) => drawBehind(chart, now())],
      draw: [(chart) => drawEvents(chart, now(), font)],
      setCursor: [
        (chart) => {
          const left = chart.cursor.left ?? -1;
          onHover(left < 0 ? null : toTime(now().axis, chart.posToVal(left, "x")));
        },
      ],
    },
  };
  return new uPlot(options, dataOf(picture), box);
}

/** Return zero, and the largest round value that fits on each side of it. @param {uPlot} chart */
function eitherSide(chart) {
  const reach = chart.scales.y.max ?? 1;
  const decade = 10 ** Math.floor(Math.log10(reach));
  const tick = decade * Math.floor(reach / decade);
  return [-tick, 0, tick];
}

/** An exact fit leaves only rounding error, which is not to be blown up into a pattern. @type {uPlot.Range.Function} */
function aboutZero(_, least, most) {
  const reach = 1.15 * Math.max(-least, most, FINEST);
  return [-reach, reach];
}

/** @param {Trace} trace @param {number} index @param {boolean} onRight @param {number} width @returns {uPlot.Series} */
function readingsLook(trace, index, onRight, width) {
  const stroke = styled(colourOf(index));
  const sparse = isSparse(trace);
  return {
    stroke,
    scale: onRight ? "other" : "y",
    width: sparse ? 1 : width,
    dash: dashOf(index),
    points: { show: sparse, size: 6, fill: stroke },
  };
}

/** @param {uPlot} chart @param {(canvas: CanvasRenderingContext2D) => void} draw */
function inside({ ctx, bbox }, draw) {
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.setLineDash([]);
  draw(ctx);
  ctx.restore();
}

/** @param {uPlot} chart @param {Picture} picture */
function drawBehind(chart, picture) {
  const { left, top, width, height } = chart.bbox;
  const across = (/** @type {number} */ time) =>
    Math.min(Math.max(chart.valToPos(toX(picture.axis, time), "x", true), left - width), left + 2 * width);
  inside(chart, (canvas) => {
    canvas.fillStyle = styled("--shade");
    for (const [from, to] of picture.shades ?? [])
      canvas.fillRect(across(from), top, across(to) - across(from), height);
    canvas.globalAlpha = 0.22;
    for (const { name, time, low, high } of picture.bands ?? picture.curves ?? []) {
      const edge = (/** @type {Values} */ values) =>
        values.flatMap((value, at) => (value === null ? [] : [[across(time[at]), chart.valToPos(value, "y", true)]]));
      canvas.fillStyle = styled(picture.bands ? "--edge" : colourOf(indexOf(picture, name)));
      canvas.beginPath();
      for (const [x, y] of [...edge(low), ...edge(high).reverse()]) canvas.lineTo(x, y);
      canvas.fill();
    }
    if (picture.level != null) {
      canvas.globalAlpha = 1;
      canvas.fillStyle = styled("--muted");
      canvas.fillRect(left, chart.valToPos(picture.level, "y", true), width, uPlot.pxRatio);
    }
  });
}

/** @param {uPlot} chart @param {Picture} picture @param {string} font */
function drawEvents(chart, { axis, events = [] }, font) {
  const [{ top, height }, scale] = [chart.bbox, uPlot.pxRatio];
  inside(chart, (canvas) => {
    Object.assign(canvas, { font, textAlign: "right", textBaseline: "top", lineWidth: 1 });
    canvas.setLineDash([3, 3]);
    for (const { time, kind, text } of events
      .filter((each) => !["note", "stop"].includes(each.kind))
      .slice(-MOST_EVENTS)) {
      canvas.setTransform(scale, 0, 0, scale, chart.valToPos(toX(axis, time), "x", true), top);
      canvas.strokeStyle = canvas.fillStyle = styled(kind === "mark" ? "--ink" : "--caution");
      canvas.beginPath();
      canvas.moveTo(0, 0);
      canvas.lineTo(0, height / scale);
      canvas.stroke();
      canvas.rotate(-Math.PI / 2);
      canvas.fillText((kind === "mark" && text ? text : kind).slice(0, 24), -4, 3);
    }
  });
}
