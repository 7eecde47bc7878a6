// A plan's figures, alone or beside another plan's.

import { el } from "../dom.js";
import { OBJECTIVES, difference, objectiveFigure } from "./objectives.js";
import { number, percent } from "./words.js";

const HEADLINE_COUNT = 6;
const hours = (value) => `${number(value, 1)} h`;

function figure(label, write, read, maximised = false) {
  return { label, write, maximised, read: ({ figures }) => read(figures) };
}

const ON_ARRIVAL = figure("Berth on arrival", percent, (all) => all.berth_on_arrival, true);
const MEAN_WAIT = figure("Mean wait", hours, (all) => all.mean_wait_h);
const WORST_WAIT = figure("Worst wait", hours, (all) => all.worst_wait_h);
const QUAY_USE = figure("Quay utilisation", percent, (all) => all.quay_utilisation, null);
const CRANE_USE = figure("Crane utilisation", percent, (all) => all.crane_utilisation, null);
const TIDE_LOSS = figure("Lost to the tide", hours, (all) => all.tide_loss_h);
export const WAITS = [ON_ARRIVAL, MEAN_WAIT, WORST_WAIT];
const OPERATIONS = [...WAITS, QUAY_USE, CRANE_USE, TIDE_LOSS];

const COST_PARTS = Object.entries({
  waiting: "Waiting",
  lateness: "Hours late",
  late_calls: "Late calls",
  berth: "Time alongside",
  cranes: "Crane hours",
  off_position: "Off the preferred position",
}).map(([part, label]) => figure(label, number, (all) => all.cost[part]));

/** The chosen objectives, then as many of the usual figures as there is room for. */
export function leadingFigures(objectives, review) {
  const spare =
    review.plan.objectives.cost > 0 && !objectives.includes("cost")
      ? objectiveFigure("cost")
      : QUAY_USE;
  return [...objectives.map(objectiveFigure), ...WAITS, spare].slice(0, HEADLINE_COUNT);
}

export function headline(objectives, review, against) {
  const tiles = leadingFigures(objectives, review).map((each) =>
    el(
      "div",
      {},
      el("span", { class: "muted" }, each.label),
      el("strong", {}, each.write(each.read(review))),
      against && difference(each, each.read(review), each.read(against)),
    ),
  );
  return [
    tiles,
    against &&
      el(
        "div",
        { class: "against muted", title: against.name },
        el("span", {}, "than"),
        el("span", {}, against.name),
      ),
  ];
}

export function figureTable(title, figures, review, against) {
  const cell = (content) => el("td", { class: "num" }, content);
  const headings = ["This plan", ...(against ? [against.name, "Difference"] : [])];
  const rows = figures.map((each) => {
    const [value, other] = [each.read(review), against && each.read(against)];
    const beside = against && [cell(each.write(other)), cell(difference(each, value, other))];
    return el("tr", {}, el("th", { scope: "row" }, each.label), cell(each.write(value)), beside);
  });
  const head = el(
    "tr",
    {},
    el("th", {}, title),
    headings.map((words) => el("th", { class: "num wraps" }, words)),
  );
  return el("table", {}, el("thead", {}, head), el("tbody", {}, rows));
}

export function figureTables(review, against) {
  const objectives = figureTable(
    "Objectives",
    Object.keys(OBJECTIVES).map(objectiveFigure),
    review,
    against,
  );
  const costs =
    review.plan.objectives.cost > 0
      ? figureTable(
          "Cost by part",
          [...COST_PARTS, { ...objectiveFigure("cost"), label: "Total" }],
          review,
          against,
        )
      : el("p", { class: "hint" }, "This plan costs nothing at the terminal's rates.");
  const notes = el(
    "p",
    { class: "hint" },
    "A call berths on arrival if it waits two hours or less. Time in port, waiting and lateness are summed over the calls, each weighted by its priority.",
  );
  return [
    el("div", { class: "stack" }, figureTable("Operations", OPERATIONS, review, against), costs),
    el("div", { class: "stack" }, objectives, notes),
  ];
}
