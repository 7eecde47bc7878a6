// The front as a table: a row for each plan on offer, or for all, chosen by a click or the arrow keys.

import { byId, el } from "../dom.js";
import { OBJECTIVES, valueOf } from "../plan/objectives.js";
import { SortableTable } from "../plan/sortable.js";

const STEPS = { ArrowDown: 1, ArrowUp: -1 };

function nameCell({ title, names, remark, is_proved }) {
  const button = el("button", { type: "button", class: "link", tabindex: -1 }, title);
  const badge = (tone, words) => [" ", el("span", { class: `badge ${tone}` }, words)];
  const badges = [
    names.map((name) => badge(name === "Recommended" ? "good" : "info", name)),
    is_proved && badge("good", "✓ Optimal"),
  ];
  return [button, badges, remark && el("div", { class: "hint" }, remark)];
}

/** Calls `onPick(number)`, and gives a function that marks the row of a plan as chosen. */
export function frontTable(node, objectives, rows, onPick) {
  const columns = [
    { label: "Plan", key: (row) => rows.indexOf(row), cell: nameCell },
    ...objectives.map((name) => ({
      label: OBJECTIVES[name].label,
      key: (row) => row.values[name],
      cell: (row) => valueOf(name, row.values[name]),
      style: "num",
    })),
  ];
  const table = new SortableTable(node, columns, {
    rowAttributes: (row) => ({ "data-plan": row.number }),
  });
  const listsAll = byId("all-plans");
  const offered = new Set(rows.filter((row) => row.is_offered).map((row) => row.number));
  let chosen = null;

  function mark(number = chosen) {
    chosen = number;
    for (const row of table.body.rows) {
      const isChosen = Number(row.dataset.plan) === number;
      row.hidden = !(isChosen || listsAll?.checked || offered.has(Number(row.dataset.plan)));
      row.setAttribute("aria-current", isChosen);
      row.querySelector("button").tabIndex = isChosen ? 0 : -1;
    }
    table.body.querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" });
  }

  function pick(row) {
    row.querySelector("button").focus({ preventScroll: true });
    onPick(Number(row.dataset.plan));
  }

  table.show(rows);
  listsAll?.addEventListener("change", () => mark());
  node.querySelector("thead").addEventListener("click", () => mark());
  table.body.addEventListener("click", ({ target }) => pick(target.closest("tr")));
  table.body.addEventListener("keydown", (event) => {
    const listed = [...table.body.rows].filter((row) => !row.hidden);
    const next = listed[listed.indexOf(event.target.closest("tr")) + STEPS[event.key]];
    if (!next) return;
    event.preventDefault();
    pick(next);
  });
  return mark;
}
