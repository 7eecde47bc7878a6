// The columns of a list of windows. A row is anything that has a `window`.

import { number } from "../plan/words.js";
import { opensAt, placeWords, spanWords } from "./week.js";

function text(label, read) {
  const cell = ({ window }) => read(window) ?? "";
  return { label, key: cell, cell };
}

const amount = (label, name) => ({
  label,
  style: "num",
  key: ({ window }) => window[name] ?? 0,
  cell: ({ window }) =>
    name in window ? number(window[name], Number.isInteger(window[name]) ? 0 : 1) : "",
});

export const WHEN = {
  label: "Window",
  style: "unbroken",
  key: ({ window }) => opensAt(window),
  cell: ({ window }) => spanWords(window),
};

export const windowColumns = (serviceCell) => [
  { label: "Service", key: ({ window }) => window.service, cell: serviceCell },
  text("Line", ({ line }) => line),
  WHEN,
  amount("Hours", "hours"),
  text("Place", placeWords),
  amount("Length (m)", "length_m"),
  amount("Moves", "moves"),
  amount("May be late (h)", "grace_h"),
];
