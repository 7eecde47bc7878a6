// The front as a chart: bars for one objective, points for two, and their size for a third.

import { AXIS, colour, plot } from "../chart/plotly.js";
import { OBJECTIVES, axisTitle, isShare, valueOf } from "../plan/objectives.js";

const MARGIN = { l: 8, r: 10, t: 8, b: 8, pad: 2 };
const SIZE_PX = { least: 6, usual: 8, most: 16 };
// A baseline further off than this many times the front's own width would squash the front.
const BASELINE_REACH = 1.5;

const hoverText = (objectives, { title, values }) =>
  [title && `<b>${title}</b>`, ...objectives.map((name) => `${OBJECTIVES[name].label}: ${valueOf(name, values[name])}`)]
    .filter(Boolean)
    .join("<br>");

function axisFor(name) {
  const tickformat = isShare(name) ? ".1~%" : ",~f";
  return { ...AXIS, title: { text: axisTitle(name), standoff: 6 }, tickformat, automargin: true, showline: true };
}

function extent(plans, name) {
  const values = plans.map((plan) => plan.values[name]);
  return [Math.min(...values), Math.max(...values)];
}

function sizes(plans, name) {
  if (!name) return plans.map(() => SIZE_PX.usual);
  const [low, high] = extent(plans, name);
  return plans.map(({ values }) => SIZE_PX.least + ((SIZE_PX.most - SIZE_PX.least) * (values[name] - low)) / (high - low || 1));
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

/** A label that leans toward the middle of the chart, so that it is never cut off. */
function label(text, [x, y], [xs, ys]) {
  const isBeyondMiddle = (value, all) => value > (Math.min(...all) + Math.max(...all)) / 2;
  const [isRight, isHigh] = [isBeyondMiddle(x, xs), isBeyondMiddle(y, ys)];
  const lean = { xanchor: isRight ? "right" : "left", xshift: isRight ? -5 : 7, yshift: isHigh && !isRight ? 3 : 12 };
  return { x, y, text, ...lean, showarrow: false, font: { size: 11, color: colour("ink") }, bgcolor: "rgba(255,255,255,0.7)" };
}

function scatter({ objectives, plans, baseline, chosen }) {
  const [yName, xName, sizeName] = objectives;
  const inOrder = plans.toSorted((one, other) => one.values[xName] - other.values[xName]);
  const placeOf = ({ values }) => [values[xName], values[yName]];
  const trace = (shown, places, look) => ({
    type: "scatter",
    mode: "markers",
    x: places.map(([x]) => x),
    y: places.map(([, y]) => y),
    customdata: shown.map((plan) => plan.number),
    hovertext: shown.map((plan) => hoverText(objectives, plan)),
    hoverinfo: "text",
    cliponaxis: false,
    ...look,
  });
  const marker = { size: sizes(inOrder, sizeName), color: colour("accent"), opacity: sizeName ? 0.65 : 1, line: { color: "#fff", width: 1 } };
  const joined = sizeName ? {} : { mode: "lines+markers", line: { color: "#a9c9e4", width: 1 } };
  const traces = [trace(inOrder, inOrder.map(placeOf), { marker, ...joined })];
  const places = new Map(plans.map((plan) => [plan, placeOf(plan)]));
  const named = plans.filter((plan) => plan.names?.length).map((plan) => [plan.names.join(", "), placeOf(plan)]);
  if (baseline) {
    const { place, isOffScale } = baselinePlace(baseline, plans, [xName, yName]);
    places.set(baseline, place);
    named.push([isOffScale ? "Baseline (off the scale)" : "Baseline", place]);
    traces.push(trace([baseline], [place], { marker: { symbol: "diamond", size: 10, color: "#a86a00" } }));
  }
  if (chosen) {
    const ring = { symbol: "circle-open", size: 19, color: colour("ink"), line: { width: 2 } };
    traces.push(trace([chosen], [places.get(chosen)], { marker: ring, hoverinfo: "skip" }));
  }
  const all = [0, 1].map((axis) => [...places.values()].map((place) => place[axis]));
  const annotations = named.map(([text, place]) => label(text, place, all));
  return [traces, { xaxis: axisFor(xName), yaxis: axisFor(yName), annotations, uirevision: "front" }];
}

function bars({ objectives: [name], plans, baseline, chosen, bounds = {} }) {
  const bound = name in bounds && { title: "No plan can beat", values: bounds };
  const rows = [baseline, ...plans.map((plan) => ({ title: "Best so far", ...plan })), bound].filter(Boolean);
  const fillOf = (row) => (row === baseline ? "#e9c98b" : row === bound ? colour("line") : "#a9cdea");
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
    marker: { color: rows.map(fillOf), line: { color: colour("ink"), width: rows.map((row) => (chosen && row.number === chosen.number ? 2 : 0)) } },
  };
  const yaxis = { autorange: "reversed", automargin: true, fixedrange: true };
  return [[trace], { xaxis: { ...axisFor(name), fixedrange: true }, yaxis }];
}

/** `front` has `objectives` and `plans`, and may have a `baseline`, the `chosen` plan and `bounds`. */
export function drawFront(node, front) {
  const [traces, layout] = (front.objectives.length === 1 ? bars : scatter)(front);
  return plot(node, traces, { ...layout, margin: MARGIN, width: node.clientWidth, height: node.clientHeight });
}
