// An axis of the terminal's local time, whose days stay right when the clocks change.

import { DAY, HOUR } from "../plan/clock.js";
import { AXIS, colour } from "./plotly.js";

const WEEK = 7 * DAY;
const STEPS = [HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR, DAY, 2 * DAY, WEEK, 2 * WEEK];
const LABEL_GAP_PX = 8;

function widthOf(text) {
  const pen = document.createElement("canvas").getContext("2d");
  pen.font = `bold 11px ${colour("font")}`;
  return Math.ceil(pen.measureText(text).width);
}

/** Pixels that the widest date needs, in whichever font this computer has. */
export const dateWidth = Math.max(widthOf("Wed 28 May"), widthOf("28 May 2028")) + LABEL_GAP_PX;

/**
 * A date at each midnight and hours between, `apart` pixels from each other or more. None is so
 * near an end that half of it would be cut off.
 */
export function timeTicks(clock, { start, end }, perMinute, apart) {
  const least = apart / perMinute;
  const step = STEPS.find((minutes) => minutes >= least) ?? Math.ceil(least / WEEK) * WEEK;
  const date = (time) => (step > WEEK ? clock.date(time) : clock.day(time));
  return clock.ticks(start + least / 2 - 1, end - least / 2 + 1, step).map((time) => {
    const isDate = clock.hour(time) === "00:00";
    return { time, isDate, label: isDate ? date(time) : clock.hour(time) };
  });
}

/** The ticks as a Plotly axis. */
export function timeAxis(ticks) {
  const text = ({ isDate, label }) =>
    isDate ? `<span style="color:${colour("ink")}"><b>${label}</b></span>` : label;
  return { ...AXIS, tickvals: ticks.map(({ time }) => time), ticktext: ticks.map(text), tickangle: 0 };
}

/** Every second local day, as [start, end], for shading. */
export function alternateDays(clock, { start, end }) {
  const midnights = clock.ticks(start - 2 * DAY, end + 2 * DAY, DAY);
  const days = midnights.slice(1).map((next, index) => [midnights[index], next]);
  return days.filter(([first]) => (clock.wall(first) / DAY) % 2);
}
