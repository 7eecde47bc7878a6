// The stretches of time that a plan covers. Stays are in order of berthing.

import { DAY } from "./clock.js";

// As in the utilisation figures: a port that is empty for longer lies between two schedules.
const LONGEST_LULL = 7 * DAY;

export const meets = (one, other) => one.start < other.end && one.end >= other.start;

/** From the first ETA that still lies ahead, or the first berthing, to the last departure. */
export function spanOf(scene, stays) {
  const span = { start: Infinity, end: -Infinity };
  for (const { call, start, since, end } of stays) {
    span.start = Math.min(
      span.start,
      Math.max(since, start - LONGEST_LULL),
      Math.max(call.eta, scene.start),
    );
    span.end = Math.max(span.end, end);
  }
  return span;
}

/** The most stays that follow each other with no long lull: the plan without its strays. */
export function mainStays(stays) {
  const groups = [];
  let emptyFrom = -Infinity;
  for (const stay of stays) {
    if (stay.start - emptyFrom > LONGEST_LULL) groups.push([]);
    groups.at(-1).push(stay);
    emptyFrom = Math.max(emptyFrom, stay.end);
  }
  return groups.reduce((most, group) => (group.length > most.length ? group : most), []);
}
