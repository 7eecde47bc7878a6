// A plan's figures, alone or beside another plan's.

import { el } from "../dom.js";
import { difference, objectiveFigure } from "./objectives.js";
import { hours, number, percent } from "./words.js";

const HEADLINE_COUNT = 6;
const NOTES = [
  "A call berths on arrival if it waits two hours or less.",
  "Time in port, waiting and lateness are summed over the calls, each weighted by its priority. " +
    "Cranes used adds up the most cranes that each call has at once. " +
    "Resilience is the gap behind a call as a share of its usual handling time, on average.",
];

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
const GANG_COST = figure("Gangs", number, (all) => all.cost.gangs);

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
  const legend = against && [el("span", {}, "compared with"), el("span", {}, against.name)];
  return [tiles, legend && el("div", { class: "against muted", title: against.name }, legend)];
}

/** `against` is another review with a `name`. If it `isUnlike`, neither is called the better. */
export function figureTable(title, figures, review, against) {
  const name = against?.name.replace(/^./, (first) => first.toUpperCase());
  const gap = (each) => difference(each, each.read(review), each.read(against));
  const columns = [
    ["This plan", (each) => each.write(each.read(review))],
    against && [name, (each) => each.write(each.read(against))],
    against && !against.isUnlike && ["Difference", gap],
  ].filter(Boolean);
  const headings = columns.map(([words]) => el("th", { class: "num wraps" }, words));
  const rows = figures.map((each) => {
    const cells = columns.map(([, cell]) => el("td", { class: "num" }, cell(each)));
    return el("tr", {}, el("th", { scope: "row" }, each.label), cells);
  });
  const head = el("thead", {}, el("tr", {}, el("th", {}, title), headings));
  return el("table", {}, head, el("tbody", {}, rows));
}

export function figureTables(scene, review, against) {
  const parts = scene.terminal.shifts.length ? [...COST_PARTS, GANG_COST] : COST_PARTS;
  const table = (title, figures) => figureTable(title, figures, review, against);
  const hint = (words) => el("p", { class: "hint" }, words);
  const costs =
    review.plan.objectives.cost > 0
      ? table("Cost by part", [...parts, { ...objectiveFigure("cost"), label: "Total" }])
      : hint("This plan costs nothing at the terminal's rates.");
  const objectives = table("Objectives", scene.objectives.map(objectiveFigure));
  return [
    el("div", { class: "stack" }, table("Operations", OPERATIONS), costs),
    el("div", { class: "stack" }, objectives, NOTES.map(hint)),
  ];
}
