// The terminal editor: adds and removes quays, berths, cranes and shifts, and draws the quays.

import { byId } from "../dom.js";
import { bollardsOf, spaceBollards } from "./bollards.js";
import { drawQuays, highlightCrane } from "./drawing.js";
import { copyBlank, guardUnsaved, inputOf, linkMistakes } from "./rows.js";

const USUAL_QUAY_M = 600;
const USUAL_BERTH_M = 350;

const form = byId("terminal-form");
const drawing = byId("drawing");
let hasChanges = byId("mistakes") !== null;

function valuesOf(scope) {
  const values = {};
  for (const { dataset, value } of scope.querySelectorAll("[data-field]")) {
    const number = parseFloat(value.replace(",", "."));
    if (!dataset.field.endsWith("_m")) values[dataset.field] = value.trim();
    else if (number >= 0) values[dataset.field] = number;
  }
  return values;
}

const rowsOf = (scope, part) => [...scope.querySelectorAll(`[data-part=${part}] tbody tr`)].map(valuesOf);

const quayOf = (section) => ({
  ...valuesOf(section.querySelector(".quay-head")),
  berths: rowsOf(section, "berths"),
  cranes: rowsOf(section, "cranes"),
  bollards: bollardsOf(section),
});

const quays = () => [...form.querySelectorAll("[data-quay]")].map(quayOf);

function redraw() {
  drawQuays(drawing, quays());
  const row = document.activeElement.closest("[data-part=cranes] tr");
  if (row) highlightCrane(drawing, valuesOf(row).id);
}

/** The name that follows `last`, such as QC8 after QC7, and that none of `others` has. */
function nextName(last, others) {
  const [, stem, digits] = last.match(/^(.*?)(\d{0,6})$/);
  const name = (number) => stem + String(number).padStart(digits.length, "0");
  let number = Number(digits) + 1;
  while (others.some(({ id }) => id === name(number))) number += 1;
  return name(number);
}

function nextBerth(quay) {
  const last = quay.berths.at(-1);
  const id = nextName(last?.id ?? "B", rowsOf(form, "berths"));
  const from_m = last?.to_m ?? 0;
  const to_m = Math.min(from_m + USUAL_BERTH_M, quay.length_m);
  return { id, from_m, to_m: to_m > from_m ? to_m : "", depth_m: last?.depth_m ?? "" };
}

const nextCrane = (quay) => ({ id: nextName(quay.cranes.at(-1)?.id ?? "QC", rowsOf(form, "cranes")) });

function append(parent, node, values) {
  for (const [field, value] of Object.entries(values)) inputOf(node, field).value = value;
  parent.append(node);
}

function addRow(table) {
  const quay = quayOf(table.closest("[data-quay]"));
  const values = table.dataset.part === "berths" ? nextBerth(quay) : nextCrane(quay);
  append(table.querySelector("tbody"), copyBlank(table.querySelector("template"), "blank-row"), values);
}

function addQuay() {
  const section = copyBlank(byId("blank-quay"), "blank");
  append(byId("quays"), section, { id: nextName("Quay 1", quays()), length_m: USUAL_QUAY_M });
  inputOf(section, "id").select();
}

const shiftRows = byId("shifts").querySelector("tbody");

function addShift(values) {
  append(shiftRows, copyBlank(byId("shifts").querySelector("template"), "blank"), values);
}

function usePreset(button) {
  if (shiftRows.rows.length && !confirm("Replace the shifts that are there?")) return;
  shiftRows.replaceChildren();
  JSON.parse(button.dataset.preset).forEach(addShift);
}

function addNextShift() {
  const last = shiftRows.lastElementChild;
  addShift({ start: last ? inputOf(last, "end").value : "" });
  inputOf(shiftRows.lastElementChild, "name").focus();
}

function moveUp(button) {
  const row = button.closest("tr");
  if (row.previousElementSibling) row.after(row.previousElementSibling);
}

const ACTIONS = {
  addQuay,
  addRow: (button) => addRow(button.closest("[data-part]")),
  addShift: addNextShift,
  preset: usePreset,
  moveUp,
  remove: (button) => button.closest(button.dataset.remove).remove(),
};

function changed() {
  hasChanges = true;
  redraw();
}

form.addEventListener("click", ({ target }) => {
  const action = Object.keys(ACTIONS).find((name) => name in target.dataset);
  if (!action) return;
  ACTIONS[action](target);
  changed();
});
form.addEventListener("input", ({ target }) => {
  const section = target.closest("[data-quay]");
  if ("spacing" in target.dataset) spaceBollards(section, quayOf(section).length_m);
  changed();
});
form.addEventListener("focusin", redraw);
addEventListener("resize", redraw);

const zone = inputOf(form, "time_zone");
zone.value ||= Intl.DateTimeFormat().resolvedOptions().timeZone;
guardUnsaved(form, () => hasChanges);
linkMistakes(form);
redraw();
