// The record's figures: what each is called, what it means and how it is written.

import { el } from "../dom.js";
import { count, hours, number, percent } from "../plan/words.js";

export const signedHours = (value) =>
  (value >= 0.05 ? "+" : "") + hours(Math.abs(value) < 0.05 ? 0 : value);

export const FIGURES = [
  {
    name: "berth_on_arrival",
    label: "Berth on arrival",
    meaning: "Waited 2 h at most",
    lacking: "No arrivals were reported",
    write: percent,
    isShare: true,
  },
  {
    name: "mean_wait_h",
    label: "Mean wait",
    meaning: "From arrival to entering",
    lacking: "No arrivals were reported",
    write: hours,
  },
  {
    name: "departures_on_time",
    label: "Departures on time",
    meaning: "At most 1 h after the due time",
    lacking: "No sailings yet",
    write: percent,
    isShare: true,
  },
  {
    name: "moves_per_hour",
    label: "Moves an hour",
    meaning: "Of a ship, while alongside",
    lacking: "No sailings with moves yet",
    write: (value) => number(value),
  },
  {
    name: "eta_slip_h",
    label: "ETA slip",
    meaning: "Arrival after the first ETA",
    lacking: "No ship was known beforehand",
    write: signedHours,
  },
  {
    name: "berthing_slip_h",
    label: "Berthing slip",
    meaning: "Berthing after the planned time",
    lacking: "No ship was in a published plan",
    write: signedHours,
  },
];

export const restsOn = ({ calls, assumed }) =>
  count(calls, "call") +
  (assumed ? `, ${assumed === calls ? "all" : number(assumed)} assumed` : "");

export function tile({ name, label, meaning, lacking, write }, totals) {
  const figure = totals[name];
  return el(
    "section",
    { class: "card", "aria-label": label },
    el("h3", {}, label),
    el("p", { class: "hint" }, meaning),
    el(
      "p",
      {},
      el("b", {}, figure.calls ? write(figure.actual) : "–"),
      " ",
      figure.planned !== null && el("span", { class: "muted" }, `planned ${write(figure.planned)}`),
    ),
    el(
      "p",
      { class: figure.assumed ? "hint assumed" : "hint" },
      figure.calls ? restsOn(figure) : lacking,
    ),
  );
}
