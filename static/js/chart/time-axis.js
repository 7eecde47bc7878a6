// A Plotly axis of the terminal's local time, whose days stay right when the clocks change.

import { DAY, HOUR } from "../plan/clock.js";
import { AXIS, colour } from "./plotly.js";

const STEPS = [HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR, DAY, 2 * DAY, 7 * DAY, 28 * DAY];

/** Ticks at least `apart` minutes from each other: a date at each midnight, hours between. */
export function timeAxis(clock, start, end, apart) {
  const step = STEPS.find((minutes) => minutes >= apart) ?? STEPS.at(-1);
  const tickvals = clock.ticks(start, end, step);
  const label = (time) =>
    clock.hour(time) === "00:00"
      ? `<span style="color:${colour("ink")}"><b>${clock.day(time)}</b></span>`
      : clock.hour(time);
  return { ...AXIS, tickvals, ticktext: tickvals.map(label), tickangle: 0 };
}

/** Every second local day, as [start, end], for shading. */
export function alternateDays(clock, start, end) {
  const midnights = clock.ticks(start - 2 * DAY, end + 2 * DAY, DAY);
  const days = midnights.slice(1).map((next, index) => [midnights[index], next]);
  return days.filter(([first]) => (clock.wall(first) / DAY) % 2);
}
