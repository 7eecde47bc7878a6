// The chart of a link that follows the plan in force.

import { byId } from "../dom.js";
import { HOUR, toMinute } from "../plan/clock.js";
import { Workspace } from "../plan/workspace.js";

const PAST_IN_VIEW = 12 * HOUR;

/** With as much of a stay's shape as the chart needs to make room for it. */
function readOccupied({ quay, from_m, to_m, ...times }) {
  const [start, end] = [toMinute(times.start), toMinute(times.end)];
  return { quay, from: from_m, to: to_m, start, since: start, end, call: { eta: start } };
}

export function showChart(told) {
  const workspace = new Workspace();
  const { chart, given } = workspace;
  workspace.show(given.review, { title: given.title });
  const now = Math.floor(Date.now() / 60_000);
  workspace.mark({ occupied: told.occupied.map(readOccupied) });
  if (chart.frame?.start < now && now < chart.frame.end) {
    workspace.mark({ now });
    chart.draw(now - PAST_IN_VIEW);
  }
  byId("ships").addEventListener("click", ({ target }) => {
    const id = target.closest("[data-ship]")?.dataset.ship;
    if (id) workspace.panel.reveal(id);
  });
}
