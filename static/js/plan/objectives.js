// Writing the objectives, and how one plan's value stands to another's.

import { el, readData } from "../dom.js";
import { number, percent } from "./words.js";

export const OBJECTIVES = readData("objectives");

const COUNTS = ["cranes", "changes", "gang_shifts"];
const WHOLE = [...COUNTS, "cost"];
const SHARES = ["robustness", "robustness_spread"];

export const isShare = (name) => SHARES.includes(name);

export function valueOf(name, value) {
  if (isShare(name)) return percent(value, 1);
  return `${number(value, WHOLE.includes(name) ? 0 : 1)} ${OBJECTIVES[name].unit}`.trim();
}

export function axisTitle(name) {
  const { label, unit } = OBJECTIVES[name];
  return unit ? `${label} (${unit})` : label;
}

/** An objective as a figure: something with a label, a direction and a way to be written. */
export function objectiveFigure(name) {
  const { label, maximised } = OBJECTIVES[name];
  return {
    label,
    maximised,
    isCount: COUNTS.includes(name),
    write: (value) => valueOf(name, value),
    read: ({ plan }) => plan.objectives[name],
  };
}

/** "12.5 h better": in words, as the colour only repeats it. `maximised` null means neither is. */
export function difference({ write, maximised, isCount }, value, other) {
  if (write(Math.abs(value - other)) === write(0)) return el("span", { class: "muted" }, "same");
  const gap = write(Math.abs(value - other)).replace("%", "pts").replace(/^1\spts/, "1 pt");
  if (maximised === null)
    return el("span", { class: "muted" }, `${gap} ${value > other ? "more" : "less"}`);
  const verdict = value > other === Boolean(maximised) ? "better" : "worse";
  return el(
    "span",
    { class: verdict },
    `${gap} ${isCount ? (value > other ? "more" : "fewer") : verdict}`,
  );
}
