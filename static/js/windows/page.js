// The page of a terminal's weekly windows.

import { byId, el, guarded, readData } from "../dom.js";
import { linkButton } from "../plan/details.js";
import { SortableTable } from "../plan/sortable.js";
import { count, number } from "../plan/words.js";
import { setUpTabs } from "../tabs.js";
import { WindowBook } from "./book.js";
import { WeekChart, warningsOf } from "./chart.js";
import { setUpDialogs } from "./dialogs.js";
import { allowDragging, placeNear, snapped } from "./dragging.js";
import { setUpEditor } from "./editor.js";
import { setUpSlots } from "./slots.js";
import { WHEN, windowColumns } from "./table.js";
import { dayAndTime } from "./week.js";

const { id, quays, step_m } = readData("terminal");
const book = new WindowBook(id, readData("week"));
const chart = new WeekChart(byId("week-chart"), quays);
const canPlan = Boolean(byId("editor"));

function serviceCell(each) {
  const { service } = each.window;
  const title = warningsOf(each).join(" ");
  return [
    canPlan ? linkButton(service, () => book.choose(each.row)) : service,
    title && [" ", el("span", { class: "badge bad", title }, each.fault ? "no place" : "overlaps")],
  ];
}

const table = new SortableTable(byId("list-view"), windowColumns(serviceCell), { sortedBy: WHEN });

function show() {
  const { windows } = book;
  const moves = windows.reduce((sum, { window }) => sum + (window.moves ?? 0), 0);
  byId("summary").textContent = windows.length
    ? `${count(windows.length, "window")}${moves ? ` with ${number(moves)} moves` : ""} a week.`
    : "None yet.";
  for (const node of document.querySelectorAll("[data-needs-windows]"))
    node.hidden = !windows.length;
  if (canPlan) byId("undo").hidden = !book.undo;
  chart.show(windows);
  chart.mark(book.chosen);
  table.show(windows);
}

function allowEditing() {
  const openTool = setUpTabs(byId("tools"));
  const addWindow = setUpEditor(book, quays, () => openTool("editor"));
  allowDragging(chart, book, step_m);
  setUpDialogs(book);
  setUpSlots(book, chart, addWindow);
  book.addEventListener("change", show);
  book.addEventListener("choose", () => chart.mark(book.chosen));
  byId("add").addEventListener("click", () => addWindow({}));
  byId("undo").addEventListener(
    "click",
    guarded(async () => {
      await book.undo?.();
      book.choose(book.chosen);
    }),
  );
  chart.node.addEventListener("click", ({ target }) => {
    if (target.closest(".turn")) book.choose(Number(target.closest(".turn").value));
  });
  chart.node.addEventListener("dblclick", (event) => {
    if (!event.target.matches(".quay .hours")) return;
    const { quay, metre, minute } = chart.locate(event);
    addWindow({ ...dayAndTime(snapped(minute)), ...placeNear(quay, metre, 0, step_m)[0] });
  });
}

setUpTabs(byId("views"));
show();
if (canPlan) allowEditing();
