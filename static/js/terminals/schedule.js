// The schedule page: its tabs and sets of columns, and editing in its tables.

import { byId, toast } from "../dom.js";
import { setUpTabs } from "../tabs.js";
import { copyBlank, guardUnsaved, linkMistakes } from "./rows.js";

const form = byId("schedule-form");
const showPanel = setUpTabs(form.querySelector("[role=tablist]"));
const views = [...form.querySelectorAll("[data-columns]")];
const saveBar = form.querySelector(".save-bar");
const MEMORY = `place ${location.pathname}`;

const columnsOf = (view) => view.dataset.columns.split(" ");
const openPanel = () => form.querySelector("[role=tabpanel]:not([hidden])");
const openView = () => views.find((view) => view.ariaPressed === "true");
const scroller = () => openPanel().querySelector(".table-scroll");

function showView(chosen) {
  for (const view of views) view.ariaPressed = view === chosen;
  const table = byId("calls").querySelector("table");
  const columns = [undefined, ...columnsOf(chosen)];
  const shown = [...table.rows[0].cells].map((head) => columns.includes(head.dataset.column));
  for (const row of table.rows) shown.forEach((isShown, at) => (row.cells[at].hidden = !isShown));
}

function reveal(input) {
  const panel = input.closest("[role=tabpanel]");
  if (panel) showPanel(panel.id);
  if (input.closest("td")?.hidden) showView(views.find((view) => columnsOf(view).includes(input.dataset.field)));
}

// Saving loads the page anew, and the planner should find it as they left it.
function rememberPlace() {
  const place = { panel: openPanel().id, view: views.indexOf(openView()), top: scroller().scrollTop };
  sessionStorage.setItem(MEMORY, JSON.stringify(place));
}

function returnToPlace() {
  const place = JSON.parse(sessionStorage.getItem(MEMORY));
  if (!place) return;
  sessionStorage.removeItem(MEMORY);
  showPanel(place.panel);
  showView(views[place.view]);
  scroller().scrollTop = place.top;
}

function confirmSave() {
  if (location.hash !== "#saved") return;
  history.replaceState(null, "", location.pathname + location.search);
  toast("The changes are saved.", "success");
}

function storedValue(input) {
  if (input.dataset.stored !== undefined) return input.dataset.stored;
  if (!input.options) return input.defaultValue.replace(/[\r\n]/g, "");
  return (input.querySelector("[selected]") ?? input.options[0]).value;
}

const inputs = () => [...form.querySelectorAll("[data-field], .remove input")];
const isChanged = (input) => (input.type === "checkbox" ? input.checked : input.value !== storedValue(input));
const hasChanges = () => inputs().some(isChanged);

function showChanges() {
  for (const input of inputs()) input.classList.toggle("changed", isChanged(input));
  const count = form.querySelectorAll(".changed").length;
  saveBar.classList.toggle("pending", count > 0);
  saveBar.querySelector("button").disabled = count === 0;
  byId("unsaved").textContent = count
    ? `${count} unsaved ${count === 1 ? "change" : "changes"}`
    : "Type in any cell to change it. Point at a column's name to see what it means.";
}

function addRow(panel) {
  const row = copyBlank(panel.querySelector("template"), "blank");
  panel.querySelector("tbody").append(row);
  showView(openView());
  row.querySelector("[data-field]").focus();
}

/** Enter and the arrow keys move up and down a column, as in a spreadsheet. */
function moveInColumn(event) {
  const step = { ArrowUp: -1, ArrowDown: 1, Enter: event.shiftKey ? -1 : 1 }[event.key];
  if (!step || event.isComposing || !event.target.matches("td input[data-field]")) return;
  event.preventDefault();
  const cell = event.target.closest("td");
  const row = cell.closest("tbody").rows[cell.parentElement.sectionRowIndex + step];
  const next = row?.cells[cell.cellIndex].querySelector("input");
  next?.focus();
  next?.select();
}

function showCutTextOnHover({ target }) {
  if (!target.matches("td input[data-field]:not([aria-invalid])")) return;
  if (target.scrollWidth > target.clientWidth) target.title = target.value;
  else target.removeAttribute("title");
}

function sendOnlyChanges({ formData }) {
  for (const input of inputs()) if (!isChanged(input)) formData.delete(input.name);
}

function refuseRunWhileUnsaved(event) {
  if (event.target.id !== "run-form" || !hasChanges()) return;
  event.preventDefault();
  event.stopPropagation();
  toast("Save or discard your changes first: a run plans the saved schedule.", "warning");
}

function startEditing() {
  for (const button of form.querySelectorAll("[data-add-row]")) {
    button.addEventListener("click", () => addRow(openPanel()));
  }
  form.addEventListener("input", showChanges);
  form.addEventListener("keydown", moveInColumn);
  form.addEventListener("pointerover", showCutTextOnHover);
  form.addEventListener("formdata", sendOnlyChanges);
  form.addEventListener("submit", rememberPlace);
  document.addEventListener("submit", refuseRunWhileUnsaved, { capture: true });
  guardUnsaved(form, hasChanges);
  linkMistakes(form, reveal);
  returnToPlace();
  confirmSave();
  showChanges();
}

for (const view of views) view.addEventListener("click", () => showView(view));
if (saveBar) startEditing();
