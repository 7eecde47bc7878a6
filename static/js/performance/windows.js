// Who came on their weekly window, and whether we then berthed them on arrival.

import { el } from "../dom.js";
import { toMinute } from "../plan/clock.js";
import { SortableTable } from "../plan/sortable.js";
import { number, percent } from "../plan/words.js";
import { signedHours } from "./figures.js";

const CAME = { on_window: "On window", late: "Late", early: "Early", extra: "Extra ship" };
const BERTHED = { true: "Yes", false: "No" };

function table(columns, rows, options) {
  const node = el("div", { class: "table-scroll", tabindex: 0 });
  new SortableTable(node, columns, options).show(rows);
  return node;
}

const tally = (label, name) => ({
  label,
  style: "num",
  key: (group) => group[name],
  cell: (group) => number(group[name]),
});

// Without its arrival, only a prompt berthing can be told. Leaving the rest out would flatter us.
const unknownOf = (group) => group.on_window - group.berthed_on_arrival - group.kept_waiting;

function shareOf(label, name, wholeOf, unknown = () => 0) {
  const cell = (group) =>
    wholeOf(group)
      ? [
          el(
            "span",
            { class: group.assumed > 0 && "assumed" },
            unknown(group) > 0 && "at least ",
            percent(group[name] / wholeOf(group)),
            group.assumed > 0 && "*",
          ),
          el(
            "small",
            {},
            `${number(group[name])} of ${number(wholeOf(group))}`,
            unknown(group) > 0 && `, ${number(unknown(group))} not known`,
          ),
        ]
      : "–";
  return { label, style: "num", key: (group) => group[name] / (wholeOf(group) || 1), cell };
}

function lineTable({ totals, lines }) {
  const groups = [...lines, ...(lines.length > 1 ? [{ ...totals, name: "All lines" }] : [])];
  const columns = [
    {
      label: "Line",
      key: (group) => groups.indexOf(group),
      cell: ({ name }) => name ?? "Not given",
    },
    shareOf("Came on window", "on_window", (group) => group.calls),
    shareOf(
      "Of those, berthed on arrival",
      "berthed_on_arrival",
      (group) => group.on_window,
      unknownOf,
    ),
    tally("Late", "late"),
    tally("Over a day early", "early"),
    tally("Extra ships", "extra"),
  ];
  return table(columns, groups);
}

function callTable(clock, calls) {
  const text = (label, cell) => ({ label, key: cell, cell });
  const opens = {
    label: "Window opened",
    style: "unbroken",
    key: (call) => toMinute(call.opens),
    cell: (call) => clock.full(toMinute(call.opens)),
  };
  const columns = [
    text("Vessel", (call) => call.vessel),
    text("Line", (call) => call.line ?? ""),
    text("Service", (call) => call.service),
    opens,
    {
      label: "Off by",
      style: "num",
      key: (call) => call.late_h,
      cell: (call) => signedHours(call.late_h),
    },
    text("Came", (call) => CAME[call.punctuality] + (call.is_assumed ? "*" : "")),
    text("Berthed on arrival", (call) => BERTHED[call.berthed_on_arrival] ?? "–"),
  ];
  return table(columns, calls, { sortedBy: opens, isLong: true });
}

export const windowTables = (clock, record) => [
  lineTable(record),
  el(
    "p",
    { class: "hint" },
    "Against the windows as they are now. On arrival is within 2 h of the ship's arrival or, if it came early, of the opening. ",
    el("span", { class: "assumed" }, "* Assumed:"),
    " an arrival or a berthing was not reported.",
  ),
  callTable(clock, record.calls),
];
