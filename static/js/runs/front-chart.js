// The front as a chart: bars for one objective, points for two, and their size for a third.

import { AXIS, colour, plot } from "../chart/plotly.js";
import { OBJECTIVES, axisTitle, isShare, valueOf } from "../plan/objectives.js";
import { placeLabels } from "./labels.js";

const MARGIN = { l: 8, r: 10, t: 8, b: 8, pad: 2 };
const SIZE_PX = { least: 6, usual: 7, most: 16 };
// A baseline further off than this many times the front's own width would squash the front.
const BASELINE_REACH = 1.5;
const BASELINE_LOOK = { marker: { symbol: "diamond", size: 10, color: "#a86a00" } };
const CHOSEN_LOOK = {
  marker: { symbol: "circle-open", size: 19, color: colour("ink"), line: { width: 2 } },
  hoverinfo: "skip",
};
const LABEL_LOOK = {
  arrowhead: 0,
  arrowwidth: 0.8,
  arrowcolor: colour("muted"),
  standoff: 4,
  font: { size: 11, color: colour("ink") },
};
// The room round the points, as a share of their extent.
const PADDING = 0.08;
// About what the axes' ticks and titles take of the chart.
const AXES_PX = { width: 75, height: 50 };

const hoverText = (objectives, { title, values }) =>
  [
    title && `<b>${title}</b>`,
    ...objectives.map((name) => `${OBJECTIVES[name].label}: ${valueOf(name, values[name])}`),
  ]
    .filter(Boolean)
    .join("<br>");

function axisFor(name) {
  const tickformat = isShare(name) ? ".1~%" : ",~f";
  return {
    ...AXIS,
    title: { text: axisTitle(name), standoff: 6 },
    tickformat,
    automargin: true,
    showline: true,
  };
}

function extent(plans, name) {
  const values = plans.map((plan) => plan.values[name]);
  return [Math.min(...values), Math.max(...values)];
}

function sizes(plans, name) {
  if (!name) return plans.map(() => SIZE_PX.usual);
  const [low, high] = extent(plans, name);
  return plans.map(
    ({ values }) =>
      SIZE_PX.least + ((SIZE_PX.most - SIZE_PX.least) * (values[name] - low)) / (high - low || 1),
  );
}

/** Where to draw the baseline: at its values, or at the edge if those are far off. */
function baselinePlace(baseline, plans, names) {
  const place = names.map((name) => {
    const [low, high] = extent(plans, name);
    const reach = high > low ? BASELINE_REACH * (high - low) : Infinity;
    return Math.min(Math.max(baseline.values[name], low - reach), high + reach);
  });
  return { place, isOffScale: place.some((value, axis) => value !== baseline.values[names[axis]]) };
}

function paddedRange(values) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const padding = PADDING * (high - low || Math.abs(high) || 1);
  return [low - padding, high + padding];
}

/** `names` maps plans to their labels. A click on a label picks its plan. */
function labels(names, places, ranges, { clientWidth, clientHeight }) {
  const room = { width: clientWidth - AXES_PX.width, height: clientHeight - AXES_PX.height };
  const share = (value, [low, high]) => (value - low) / (high - low);
  const pixelOf = ([x, y]) => [
    share(x, ranges[0]) * room.width,
    (1 - share(y, ranges[1])) * room.height,
  ];
  const wanted = [...names].map(([plan, text]) => ({ text, pixel: pixelOf(places.get(plan)) }));
  const offsets = placeLabels(wanted, [...places.values()].map(pixelOf), room);
  return [...names].map(([plan, text], index) => {
    const [[x, y], { dx, dy }] = [places.get(plan), offsets[index]];
    const leader = { ax: dx, ay: dy, xanchor: dx > 0 ? "left" : "right" };
    return { ...LABEL_LOOK, ...leader, x, y, text, name: String(plan.number), captureevents: true };
  });
}

function pointTrace(objectives, plans, places, look) {
  return {
    type: "scatter",
    mode: "markers",
    x: plans.map((plan) => places.get(plan)[0]),
    y: plans.map((plan) => places.get(plan)[1]),
    customdata: plans.map((plan) => plan.number),
    hovertext: plans.map((plan) => hoverText(objectives, plan)),
    hoverinfo: "text",
    cliponaxis: false,
    ...look,
  };
}

function frontLook(plans, sizeName) {
  const marker = {
    size: sizes(plans, sizeName),
    color: colour("accent"),
    opacity: sizeName ? 0.55 : 0.8,
    line: { width: 0 },
  };
  return sizeName
    ? { marker }
    : { marker, mode: "lines+markers", line: { color: "#a9c9e4", width: 1 } };
}

function scatter({ objectives, plans, baseline, chosen }, node) {
  const [yName, xName, sizeName] = objectives;
  const axes = [xName, yName];
  const inOrder = plans.toSorted((one, other) => one.values[xName] - other.values[xName]);
  const places = new Map(plans.map((plan) => [plan, axes.map((name) => plan.values[name])]));
  const traces = [pointTrace(objectives, inOrder, places, frontLook(inOrder, sizeName))];
  const named = plans.filter((plan) => plan.names?.length);
  const names = new Map(named.map((plan) => [plan, plan.names.join(", ")]));
  if (baseline) {
    const { place, isOffScale } = baselinePlace(baseline, plans, axes);
    places.set(baseline, place);
    names.set(baseline, isOffScale ? "Baseline (off the scale)" : "Baseline");
    traces.push(pointTrace(objectives, [baseline], places, BASELINE_LOOK));
  }
  if (chosen) traces.push(pointTrace(objectives, [chosen], places, CHOSEN_LOOK));
  const ranges = [0, 1].map((axis) => paddedRange([...places.values()].map((at) => at[axis])));
  const [xaxis, yaxis] = axes.map((name, axis) => ({ ...axisFor(name), range: ranges[axis] }));
  const annotations = labels(names, places, ranges, node);
  return [traces, { xaxis, yaxis, annotations, uirevision: "front" }];
}

function bars({ objectives: [name], plans, baseline, chosen, bounds = {} }) {
  const bound = name in bounds && { title: "No plan can beat", values: bounds };
  const rows = [
    baseline,
    ...plans.map((plan) => ({ title: "Best so far", ...plan })),
    bound,
  ].filter(Boolean);
  const fillOf = (row) =>
    row === baseline ? "#e9c98b" : row === bound ? colour("line") : "#a9cdea";
  const trace = {
    type: "bar",
    orientation: "h",
    y: rows.map((row) => row.title),
    x: rows.map((row) => row.values[name]),
    text: rows.map((row) => valueOf(name, row.values[name])),
    customdata: rows.map((row) => row.number),
    hoverinfo: "none",
    textfont: { color: colour("ink"), size: 12 },
    width: 0.55,
    marker: {
      color: rows.map(fillOf),
      line: {
        color: colour("ink"),
        width: rows.map((row) => (chosen && row.number === chosen.number ? 2 : 0)),
      },
    },
  };
  const yaxis = { autorange: "reversed", automargin: true, fixedrange: true };
  return [[trace], { xaxis: { ...axisFor(name), fixedrange: true }, yaxis }];
}

/** `front` has `objectives` and `plans`, and may have `baseline`, `chosen` and `bounds`. */
export function drawFront(node, front) {
  const [traces, layout] = (front.objectives.length === 1 ? bars : scatter)(front, node);
  const size = { width: node.clientWidth, height: node.clientHeight };
  return plot(node, traces, { ...layout, ...size, margin: MARGIN });
}
