// The Plotly figure under the calls: the grid of time, the quays' berths, the tide and cranes in use.

import { el } from "../dom.js";
import { DAY } from "../plan/clock.js";
import { AXIS, colour, plot } from "./plotly.js";
import { craneLane, gangLane, rectangles, tideLane } from "./side-lanes.js";
import { alternateDays, dateWidth, timeAxis, timeTicks } from "./time-axis.js";

const TICK_APART_PX = { down: 17, across: dateWidth };
const SHADED_DAY_PX = 4;

function quayLane({ quay }) {
  const edges = quay.berths.flatMap((berth) => [berth.from_m, berth.to_m]);
  const grid = edges.length
    ? { tickvals: edges, gridcolor: colour("line-strong"), griddash: "dot" }
    : {};
  return { range: [0, quay.length_m], axis: grid, traces: [] };
}

function contentOf(lane, scene, frame, stays, gangs) {
  if (lane.kind === "quay") return quayLane(lane);
  if (lane.kind === "gangs") return gangLane(scene, frame, gangs);
  return (lane.kind === "tide" ? tideLane : craneLane)(scene, frame, stays);
}

/** Turns a trace of `time` and `value` into one of x and y, on the axes of lane `number`. */
function oriented({ time, value, ...trace }, number, isDown) {
  const place = isDown
    ? { x: value, y: time, xaxis: `x${number}` }
    : { x: time, y: value, yaxis: `y${number}` };
  return {
    type: "scatter",
    mode: "lines",
    hoverinfo: trace.text ? "text" : "skip",
    ...trace,
    ...place,
  };
}

function laneAxis(lane, { range, axis }, frame) {
  const { timeLabels } = frame.sizes;
  const share = (pixels) => (pixels - timeLabels) / (frame.breadth - timeLabels);
  const [low, high] = [share(lane.offset), share(lane.offset + lane.size)];
  const runsDownward = !frame.isDown && lane.kind === "quay";
  return {
    ...AXIS,
    domain: frame.isDown ? [low, high] : [1 - high, 1 - low],
    range: runsDownward ? range.toReversed() : range,
    anchor: frame.isDown ? "y" : "x",
    fixedrange: true,
    showticklabels: false,
    showgrid: lane.kind === "quay",
    ...axis,
  };
}

const ticksOf = ({ clock }, { drawn, perMinute, isDown }) =>
  timeTicks(clock, drawn, perMinute, TICK_APART_PX[isDown ? "down" : "across"]);

/** As HTML: Plotly lays the page out again for each label that it draws. */
export const timeLabels = (scene, frame) =>
  ticksOf(scene, frame).map(({ time, isDate, label }) => {
    const style = frame.place(0, frame.sizes.timeLabels, frame.along(time), 0);
    return el("div", { class: "time", style }, el(isDate ? "b" : "span", {}, label));
  });

export function drawSheet(node, scene, frame, stays, gangs) {
  const { isDown, drawn, perMinute, sizes } = frame;
  const { start, end } = drawn;
  const grid = timeAxis(ticksOf(scene, frame));
  const time = { ...grid, showticklabels: false, fixedrange: true, anchor: "free" };
  const margin = {
    l: 0,
    r: 0,
    t: 0,
    b: 0,
    pad: 0,
    autoexpand: false,
    [isDown ? "l" : "t"]: sizes.timeLabels,
  };
  node.style.cssText = `position:absolute;${frame.band(0, frame.breadth, start, end)}`;
  const layout = { ...frame.size(Math.round((end - start) * perMinute)), margin, dragmode: false };
  if (isDown) layout.yaxis = { ...time, range: [end, start], position: 0 };
  else layout.xaxis = { ...time, range: [start, end], position: 1, side: "top" };

  // Where there are shifts, shade means time without work.
  const isShaded = DAY * perMinute >= SHADED_DAY_PX && !scene.terminal.shifts.length;
  const days = isShaded ? alternateDays(scene.clock, drawn) : [];
  const traces = frame.lanes.flatMap((lane, index) => {
    const number = index ? index + 1 : "";
    const content = contentOf(lane, scene, frame, stays, gangs);
    layout[`${isDown ? "x" : "y"}axis${number}`] = laneAxis(lane, content, frame);
    const shading = { ...rectangles(days, content.range), fillcolor: "rgba(20,48,74,0.04)" };
    return [shading, ...content.traces].map((trace) => oriented(trace, number, isDown));
  });
  // Plotly would go on drawing the axes of lanes that are gone, or that ran the other way.
  const axes = `${isDown} ${frame.lanes.length}`;
  if (node.dataset.axes !== axes) window.Plotly.purge(node);
  node.dataset.axes = axes;
  plot(node, traces, layout);
}
