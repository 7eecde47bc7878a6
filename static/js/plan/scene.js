// The server's problem and plans, in the shape that the charts and tables draw from.

import { lineColours } from "../chart/colours.js";
import { Clock, toMinute } from "./clock.js";

const timed = (period) => ({ ...period, start: toMinute(period.start), end: toMinute(period.end) });

function readTide(curve, start) {
  if (!curve.length) return null;
  const heights = Float64Array.from(curve, ([, height]) => height).sort();
  const points = curve.map(([minute, height]) => [start + minute, height]);
  return { points, lowest: heights[0], highest: heights.at(-1) };
}

function readCalls({ problem, crane_ranges, sides, deep_drafts, whole_moves }, start) {
  const waters = new Map(
    deep_drafts.map(({ draft_m, needs_m, windows }) => [
      draft_m,
      { needs: needs_m, windows: windows.map((window) => window.map((minute) => start + minute)) },
    ]),
  );
  return problem.calls.map((call, index) => ({
    ...call,
    eta: toMinute(call.eta),
    wholeMoves: Object.hasOwn(whole_moves, call.id) ? whole_moves[call.id] : call.moves,
    hull: Math.ceil(call.length_m),
    sideTo: sides[index],
    craneRange: crane_ranges[index],
    waterIn: call.status === "expected" ? waters.get(call.draft_m) : undefined,
    waterOut: waters.get(call.draft_out_m ?? call.draft_m),
  }));
}

/** Time without work: the whole terminal's, and then the stoppages of single quays. */
function readPauses({ pauses, problem }, start) {
  return [
    ...pauses.map(([from, to, kind, reason]) => ({ start: start + from, end: start + to, kind, reason })),
    ...problem.stoppages.filter(({ quay }) => quay).map((each) => ({ ...timed(each), kind: "stoppage" })),
  ];
}

export function readScene(given) {
  const { problem } = given;
  const { terminal } = problem;
  const start = toMinute(problem.start);
  const calls = readCalls(given, start);
  for (const { bollards } of terminal.quays) bollards.sort((one, other) => one.at_m - other.at_m);
  const quayOf = (id) => terminal.quays.find((quay) => quay.id === id);
  const hulls = calls.map((call) => call.hull).sort((one, other) => one - other);
  return {
    start,
    terminal,
    quayOf,
    quays: terminal.quays,
    rules: terminal.rules,
    transit: terminal.channel.transit_min,
    objectives: given.objectives,
    mooring: given.mooring_min,
    unmooring: given.unmooring_min,
    clock: new Clock(terminal.time_zone, given.utc_offsets),
    calls: new Map(calls.map((call) => [call.id, call])),
    colours: lineColours(calls),
    shortHull: hulls[Math.floor(hulls.length / 10)],
    tide: readTide(given.tide, start),
    pauses: readPauses(given, start),
    hasGangs: terminal.shifts.length > 0 || given.gangs_available.length > 0,
    gangsAvailable: given.gangs_available.map(([from, to, gangs]) => ({
      start: start + from,
      end: start + to,
      gangs,
    })),
    outages: problem.outages.map(timed),
    channelClosures: problem.channel_closures.map(timed),
    closures: problem.closures.map((closure) => ({
      ...timed(closure),
      from: closure.from_m ?? 0,
      to: closure.to_m ?? quayOf(closure.quay).length_m,
    })),
  };
}

/** Where and when one call of the scene lies in a plan. */
export function readStay(scene, stay) {
  const call = scene.calls.get(stay.call);
  return {
    id: call.id,
    call,
    quay: stay.quay,
    berth: stay.berth,
    from: stay.position_m,
    to: stay.position_m + call.hull,
    start: toMinute(stay.berth_at),
    // The plan of a ship alongside begins at "now", but its stay began when it berthed.
    since: toMinute((call.status === "alongside" && call.berthed_at) || stay.berth_at),
    end: toMinute(stay.unberth_at),
    work: stay.work.map(timed),
    mostCranes: Math.max(0, ...stay.work.map((spell) => spell.cranes.length)),
  };
}

/** The gangs that a reviewed plan has at work, and those ordered for each shift. */
export const readGangs = (review) => ({
  atWork: review.gangs_at_work.map(timed),
  ordered: review.gang_order.map(timed),
});

/** A ship that is alongside or on its way in is held by events, not by the planner. */
function readPin(call, pin) {
  if (!pin || call.status !== "expected") return null;
  return {
    place: Boolean(pin.quay) || Number.isInteger(pin.position_m),
    time: Boolean(pin.berth_at),
  };
}

/** A reviewed plan's stays in order of berthing, each with what the review says of it. */
export function readStays(scene, review) {
  const notes = new Map(review.calls.map((note) => [note.call, note]));
  const pins = new Map(Object.entries(review.pins));
  const faults = new Map(review.plan.calls.map(({ call }) => [call, []]));
  for (const { calls, message } of review.violations)
    for (const call of new Set(calls)) faults.get(call)?.push(message);
  const stays = review.plan.calls.map((given) => {
    const stay = readStay(scene, given);
    const note = notes.get(stay.id);
    return {
      ...stay,
      wait: note.wait_min,
      // Less than a step is only the rounding of its ETA to the grid.
      isHeld: note.wait_min >= scene.rules.time_step_min,
      late: note.late_min,
      heldBy: note.reason,
      departure: note.departure,
      arriveBy: note.recommended_arrival && toMinute(note.recommended_arrival),
      pin: readPin(stay.call, pins.get(stay.id)),
      endMargin: review.end_margins_m[stay.id],
      faults: faults.get(stay.id),
    };
  });
  return stays.sort((one, other) => one.start - other.start);
}
