// The gang order as a table: a row a shift, and under it a row for each ship worked in it.

import { el, fill } from "../dom.js";
import { toMinute } from "./clock.js";
import { linkButton } from "./details.js";
import { fillRows } from "./long-table.js";
import { count, craneNames, hours, number, percent } from "./words.js";

const COLUMNS = {
  "Shift and ships": "",
  Hours: "",
  Gangs: "num",
  Cranes: "",
  Moves: "num",
  "Paid but idle": "num",
};
const STYLES = Object.values(COLUMNS);

const sum = (rows, field) => rows.reduce((total, row) => total + (row[field] ?? 0), 0);

function row(attributes, [heading, ...cells]) {
  const cell = (content, index) => el("td", { class: STYLES[index + 1] }, content);
  return el("tr", attributes, el("th", { scope: "row" }, heading), cells.map(cell));
}

function shiftRows({ clock, calls }, order, onPick) {
  const span = ({ start, end }) => `${clock.hour(toMinute(start))}–${clock.hour(toMinute(end))}`;
  const moves = (part) => part.moves !== null && number(part.moves);
  const limit =
    order.available !== null && el("span", { class: "muted" }, ` of ${order.available}`);
  const ship = (work) =>
    row({ class: "ship" }, [
      linkButton(calls.get(work.call).vessel, () => onPick(work.call)),
      span(work),
      work.gangs,
      craneNames(work.cranes),
      moves(work),
      null,
    ]);
  const heading = row({ class: "shift" }, [
    `${clock.day(toMinute(order.start))}, ${order.shift}`,
    span(order),
    [order.gangs, limit],
    null,
    order.gangs > 0 && moves(order),
    order.gangs > 0 && hours(order.idle_h),
  ]);
  return [heading, ...order.ships.map(ship)];
}

function totals(orders) {
  const [idle, worked, cost] = ["idle_h", "worked_h", "cost"].map((field) => sum(orders, field));
  return [
    el("b", {}, count(sum(orders, "gangs"), "gang shift")),
    cost > 0 && `, costing ${number(cost)}`,
    `. Paid but idle: ${hours(idle)}, or ${percent(idle / (idle + worked) || 0)}, breaks aside. `,
    "A gang may serve one ship and then another.",
  ];
}

/** `onPick(id)` is called when a vessel's name is pressed. */
export function showGangOrder(node, scene, orders, onPick) {
  const headings = Object.entries(COLUMNS).map(([label, style]) =>
    el("th", { scope: "col", class: style }, label),
  );
  const body = el("tbody");
  const table = el("table", {}, el("thead", {}, el("tr", {}, headings)), body);
  fill(
    node,
    el("p", { class: "hint" }, totals(orders)),
    el("div", { class: "table-scroll" }, table),
  );
  fillRows(body, orders, (order) => shiftRows(scene, order, onPick));
}
