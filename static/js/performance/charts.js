// A small chart for each figure, planned beside actual, and one of how far ETAs slip.

import { AXIS, colour, onResize, plain, plot } from "../chart/plotly.js";
import { el, fill } from "../dom.js";
import { count, number } from "../plan/words.js";
import { FIGURES, restsOn } from "./figures.js";

const FIXED = { ...AXIS, fixedrange: true, automargin: true };
// Plotly makes no room for the labels under a chart as low as that of one or two lines.
const MARGIN = { l: 4, r: 16, t: 6, b: 24, pad: 3 };
const STRIPES = { fgcolor: "#fff", size: 6, solidity: 0.25 };
const LONGEST_NAME = 16;
const MOST_BARS = 12;

function keepDrawn(node, traces, layout) {
  const draw = () => plot(node, traces, { margin: MARGIN, ...layout, width: node.offsetWidth });
  draw();
  onResize(node, draw);
}

const shortened = (name) =>
  plain(name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name);

function trace({ name, write }, groups, side, isTimeline) {
  const values = groups.map((group) => group[name][side]);
  const places = groups.map((group, index) => (isTimeline ? group.name : index));
  const told = (group, index) => {
    const figure = group[name];
    const basis = side === "actual" ? restsOn(figure) : count(figure.planned_calls, "call");
    return `${plain(group.label)}, ${side}: ${write(values[index])}<br>${basis}`;
  };
  const look = isTimeline
    ? { x: places, y: values, mode: "lines+markers" }
    : { x: values, y: places, type: "bar", orientation: "h" };
  const isAssumed = groups.map((group) => side === "actual" && group[name].assumed > 0);
  const color = colour(side === "actual" ? "accent" : "line-strong");
  const marks = isTimeline
    ? { symbol: isAssumed.map((is) => (is ? "circle-open" : "circle")), size: 7 }
    : { pattern: { shape: isAssumed.map((is) => (is ? "/" : "")), ...STRIPES, bgcolor: color } };
  return {
    ...look,
    marker: { color, ...marks },
    hovertext: groups.map(told),
    hoverinfo: "text",
  };
}

function drawFigure(node, figure, groups, step) {
  const sides = ["planned", "actual"].filter((side) =>
    groups.some((group) => group[figure.name][side] !== null),
  );
  const values = {
    ...FIXED,
    zeroline: true,
    zerolinecolor: colour("line-strong"),
    rangemode: "tozero",
    ...(figure.isShare && { range: [0, 1.04], tickformat: ".0%" }),
    ...(figure.name.endsWith("_h") && { ticksuffix: " h" }),
  };
  const names = {
    ...FIXED,
    showgrid: false,
    range: [groups.length - 0.5, -0.5],
    tickvals: groups.map((_, index) => index),
    ticktext: groups.map(({ label }) => shortened(label)),
  };
  const every = Math.ceil(groups.length / 4);
  const marked = groups.filter((_, index) => index % every === 0);
  const dates = {
    ...FIXED,
    type: "date",
    tickvals: marked.map(({ name }) => name),
    tickformat: step === "month" ? "%b %Y" : "%-d %b",
  };
  const layout = step
    ? { height: 170, xaxis: dates, yaxis: values }
    : { height: 64 + 20 * groups.length, xaxis: values, yaxis: names };
  keepDrawn(
    node,
    sides.map((side) => trace(figure, groups, side, Boolean(step))),
    layout,
  );
}

/** With a `step`, the groups are periods. Of many others, only the busiest are drawn. */
export function drawGroups(node, groups, step) {
  const busiest = new Set(groups.toSorted((a, b) => b.calls - a.calls).slice(0, MOST_BARS));
  const drawn = step ? groups : groups.filter((group) => busiest.has(group));
  const figures = FIGURES.filter(({ name }) => drawn.some((group) => group[name].calls));
  const isAnyAssumed = figures.some(({ name }) => drawn.some((group) => group[name].assumed));
  const plots = figures.map(() => el("div", { "aria-hidden": "true" }));
  fill(
    node,
    el(
      "p",
      { class: "hint" },
      [
        el("i", { class: "swatch planned" }),
        "Planned",
        el("i", { class: "swatch actual" }),
        "Actual",
      ],
      isAnyAssumed && [
        el("i", { class: `swatch actual ${step ? "hollow" : "striped"}` }),
        "Wholly or partly assumed",
      ],
      drawn.length < groups.length && ` · The ${MOST_BARS} with most calls. The table has all.`,
    ),
    el(
      "div",
      { class: "multiples" },
      figures.map(({ label }, index) => el("div", {}, el("h3", {}, label), plots[index])),
    ),
  );
  for (const [index, figure] of figures.entries()) drawFigure(plots[index], figure, drawn, step);
}

function bandName({ over_h, up_to_h }) {
  if (over_h === null) return `${-up_to_h} h early or more`;
  if (up_to_h === null) return `Over ${over_h} h late`;
  if (up_to_h < 0) return `${-up_to_h} to ${-over_h} h early`;
  return over_h < 0 ? "On time" : `${over_h} to ${up_to_h} h late`;
}

export function drawSlips(node, bands) {
  const counts = bands.map(({ calls }) => calls);
  const bars = {
    type: "bar",
    orientation: "h",
    x: counts,
    y: bands.map(bandName),
    text: counts.map((calls) => number(calls)),
    textposition: "outside",
    marker: { color: colour("accent") },
    hoverinfo: "skip",
  };
  keepDrawn(node, [bars], {
    height: 170,
    margin: { ...MARGIN, b: 4 },
    xaxis: { ...FIXED, visible: false, range: [0, 1.25 * Math.max(1, ...counts)] },
    yaxis: { ...FIXED, autorange: "reversed", showgrid: false },
  });
}
