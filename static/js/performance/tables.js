// The record as tables. Each cell has what happened, and under it what was planned.

import { el } from "../dom.js";
import { toMinute } from "../plan/clock.js";
import { SortableTable } from "../plan/sortable.js";
import { hours, number } from "../plan/words.js";
import { FIGURES, restsOn, signedHours } from "./figures.js";

const LAST = -1e12;
const isGiven = (value) => value !== null && value !== undefined;

function beside(actual, planned, write, isAssumed, title) {
  const isMarked = isAssumed && isGiven(actual);
  const attributes = { class: isMarked && "assumed", title: title ?? (isMarked && "Assumed") };
  return [
    el("span", attributes, isGiven(actual) ? write(actual) : "–", isMarked && "*"),
    isGiven(planned) && el("small", {}, write(planned)),
  ];
}

function table(columns, rows, sortedBy) {
  const node = el("div", { class: "table-scroll", tabindex: 0 });
  new SortableTable(node, columns, { sortedBy, isLong: true }).show(rows);
  const key = el(
    "p",
    { class: "hint" },
    "Under each value is what the last plan published before berthing said. ",
    el("span", { class: "assumed" }, "* Assumed:"),
    " it rests on something that nobody reported, and that a list or the plan only implies.",
  );
  return [node, key];
}

export function groupTable(heading, groups) {
  const figures = FIGURES.map(({ name, label, write }) => ({
    label,
    style: "num",
    key: (group) => group[name].actual ?? LAST,
    cell: ({ [name]: figure }) =>
      beside(figure.actual, figure.planned, write, figure.assumed > 0, restsOn(figure)),
  }));
  const columns = [
    { label: heading, key: (group) => groups.indexOf(group), cell: (group) => group.label },
    { label: "Calls", style: "num", key: ({ calls }) => calls, cell: ({ calls }) => number(calls) },
    ...figures,
  ];
  return table(columns, groups);
}

export function callTable(clock, calls) {
  const assumes = (call, names) => names.some((name) => call.assumed.includes(name));
  const pair = (label, name, write, style, uses = [name]) => ({
    label,
    style,
    key: ({ actual }) =>
      name.endsWith("_at") && actual[name] ? toMinute(actual[name]) : (actual[name] ?? LAST),
    cell: (call) => beside(call.actual[name], call.planned?.[name], write, assumes(call, uses)),
  });
  const time = (label, name) => pair(label, name, (at) => clock.full(toMinute(at)), "unbroken");
  const berthed = time("Berthed", "berthed_at");
  const vessel = ({ vessel, line, service }) => [
    vessel,
    el("small", {}, [line, service].filter(Boolean).join(" · ")),
  ];
  const columns = [
    { label: "Vessel", key: (call) => call.vessel, cell: vessel },
    time("Arrived", "arrived_at"),
    berthed,
    time("Sailed", "unberthed_at"),
    {
      label: "Due",
      style: "unbroken",
      key: ({ due }) => (due ? toMinute(due) : LAST),
      cell: ({ due }) => (due ? clock.full(toMinute(due)) : "–"),
    },
    pair("Wait", "wait_h", hours, "num", ["arrived_at", "berthed_at"]),
    pair("On time", "on_time", (is) => (is ? "Yes" : "No"), "num", ["unberthed_at"]),
    pair("Moves an hour", "moves_per_hour", number, "num", ["berthed_at", "unberthed_at", "moves"]),
    {
      label: "ETA slip",
      style: "num",
      key: (call) => call.eta_slip_h ?? LAST,
      cell: (call) => beside(call.eta_slip_h, null, signedHours, assumes(call, ["arrived_at"])),
    },
  ];
  return table(columns, calls, berthed);
}
