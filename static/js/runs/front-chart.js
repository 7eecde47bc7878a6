// The front as a chart: bars for one objective, points for two, and their size for a third.

import { AXIS, colour, plot } from "../chart/plotly.js";
import { OBJECTIVES, axisTitle, isShare, valueOf } from "../plan/objectives.js";

const MARGIN = { l: 8, r: 10, t: 8, b: 8, pad: 2 };
const SIZE_PX = { least: 6, usual: 8, most: 16 };
// A baseline further off than this many times the front's own width would squash the front.
const BASELINE_REACH = 1.5;
const BASELINE_LOOK = { marker: { symbol: "diamond", size: 10, color: "#a86a00" } };
const CHOSEN_LOOK = {
  marker: { symbol: "circle-open", size: 19, color: colour("ink"), line: { width: 2 } },
  hoverinfo: "skip",
};
// About how much of the chart's width and height a label takes.
const LABEL_SHARE = [0.3, 0.08];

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

/** Labels lean to the side of the front on which no plans lie, and stack where they would meet. */
function labels(named, places, axes) {
  const [lean, rise] = axes.map((name) => (OBJECTIVES[name].maximised ? -1 : 1));
  const widths = [0, 1].map((axis) => {
    const values = [...places.values()].map((place) => place[axis]);
    return Math.max(...values) - Math.min(...values);
  });
  const meet = (one, other) =>
    [0, 1].every((axis) => Math.abs(one[axis] - other[axis]) <= LABEL_SHARE[axis] * widths[axis]);
  return named.map(([text, place], index) => {
    const level = named.slice(0, index).filter(([, other]) => meet(place, other)).length;
    const leader = {
      ax: 8 * lean,
      ay: -rise * (13 + 15 * level),
      arrowhead: 0,
      arrowwidth: 0.8,
      arrowcolor: colour("line-strong"),
      standoff: 4,
    };
    return {
      x: place[0],
      y: place[1],
      text,
      ...leader,
      xanchor: lean > 0 ? "left" : "right",
      font: { size: 11, color: colour("ink") },
    };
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
    opacity: sizeName ? 0.65 : 1,
    line: { color: "#fff", width: 1 },
  };
  return sizeName
    ? { marker }
    : { marker, mode: "lines+markers", line: { color: "#a9c9e4", width: 1 } };
}

function scatter({ objectives, plans, baseline, chosen }) {
  const [yName, xName, sizeName] = objectives;
  const axes = [xName, yName];
  const inOrder = plans.toSorted((one, other) => one.values[xName] - other.values[xName]);
  const places = new Map(plans.map((plan) => [plan, axes.map((name) => plan.values[name])]));
  const traces = [pointTrace(objectives, inOrder, places, frontLook(inOrder, sizeName))];
  const named = plans
    .filter((plan) => plan.names?.length)
    .map((plan) => [plan.names.join(", "), places.get(plan)]);
  if (baseline) {
    const { place, isOffScale } = baselinePlace(baseline, plans, axes);
    places.set(baseline, place);
    named.push([isOffScale ? "Baseline<br>(off the scale)" : "Baseline", place]);
    traces.push(pointTrace(objectives, [baseline], places, BASELINE_LOOK));
  }
  if (chosen) traces.push(pointTrace(objectives, [chosen], places, CHOSEN_LOOK));
  return [
    traces,
    {
      xaxis: axisFor(xName),
      yaxis: axisFor(yName),
      annotations: labels(named, places, axes),
      uirevision: "front",
    },
  ];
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
  const [traces, layout] = (front.objectives.length === 1 ? bars : scatter)(front);
  return plot(node, traces, {
    ...layout,
    margin: MARGIN,
    width: node.clientWidth,
    height: node.clientHeight,
  });
}
