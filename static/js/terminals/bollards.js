// A quay's bollards in the terminal editor: reading their list, and writing it from a spacing.

import { inputOf } from "./rows.js";

const MOST_BOLLARDS = 1000;

/** Enough for the drawing: the server is the judge of the list. */
export function bollardsOf(section) {
  const entries = inputOf(section, "bollards").value.split(/[,\n]/);
  return entries
    .map((entry) => /^(.*[^\s:;=])[\s:;=]+(\d+(?:\.\d+)?)$/.exec(entry.trim()))
    .filter(Boolean)
    .map(([, id, metres]) => ({ id, at_m: Number(metres) }));
}

function evenlySpaced(firstName, from, every, length) {
  const [, stem, digits] = /^(.*?)(\d{0,6})$/.exec(firstName);
  const many = Math.min(Math.floor((length - from) / every) + 1, MOST_BOLLARDS);
  return Array.from({ length: many || 0 }, (_, index) => {
    const number = String(Number(digits || 1) + index).padStart(digits.length, "0");
    return `${stem}${number}: ${Math.round(from + index * every)}`;
  });
}

/** A list that this did not write is replaced only on the planner's word. */
export function spaceBollards(section, length) {
  const [name, from, every] = section.querySelectorAll("[data-spacing]");
  const list = inputOf(section, "bollards");
  if (!(every.valueAsNumber >= 1)) return;
  const isTyped = list.value && list.value !== list.dataset.spaced;
  if (isTyped && !confirm("Replace the bollards that are there?")) {
    every.value = "";
    return;
  }
  const first = Math.max(0, from.valueAsNumber || 0);
  list.value = evenlySpaced(name.value.trim(), first, every.valueAsNumber, length).join(", ");
  list.dataset.spaced = list.value;
}
