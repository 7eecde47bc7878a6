// What has happened, as marks for the chart.

import { toMinute } from "../plan/clock.js";

// A list names only the berth, so a smaller difference is not news.
const NEARLY_M = 50;

/** A stay for a call that the plan does not have. */
function unplanned({ id, vessel, line, eta, hull_m, moves, side }) {
  const call = {
    id,
    vessel,
    line,
    wholeMoves: moves,
    eta: toMinute(eta),
    hull: hull_m,
    length_m: hull_m,
    sideTo: side,
  };
  return { id, call, faults: [] };
}

function asItHappened(listed, planned) {
  const { quay, berth, position_m, start, end } = listed.box;
  const stay = planned ?? unplanned(listed);
  const since = toMinute(start);
  const isInPlace = planned?.quay === quay && planned.from === position_m;
  if (
    listed.state === "alongside" &&
    isInPlace &&
    planned.since === since &&
    toMinute(end) <= planned.end
  )
    return planned;
  const place = { quay, berth, from: position_m, to: position_m + listed.hull_m };
  const unknown = {
    work: planned?.work ?? [],
    mostCranes: 0,
    isHeld: false,
    wait: 0,
    late: 0,
    heldBy: null,
    pin: null,
  };
  const times = { since, start: since, end: toMinute(end), arriveBy: null, departure: null };
  return { ...stay, ...place, ...unknown, ...times, isUnplanned: true };
}

/** `facts` replace or join the plan's stays. `outlines` show where those were planned. */
export function factMarks(scene, stays, { calls, clashes }) {
  const planned = new Map(stays.map((stay) => [stay.id, stay]));
  const [facts, outlines] = [new Map(), new Map()];
  for (const listed of calls) {
    const { id, state, box, is_assumed } = listed;
    const stay = planned.get(id);
    if (box && scene.quayOf(box.quay) && !(is_assumed && stay)) {
      const fact = asItHappened(listed, stay);
      facts.set(id, { ...fact, state, isAssumed: is_assumed });
      if (stay && (stay.quay !== fact.quay || Math.abs(stay.from - fact.from) > NEARLY_M))
        outlines.set(id, stay);
    } else if (stay) {
      const eta = toMinute(listed.eta);
      const isComing = ["expected", "overdue"].includes(state);
      const newEta = isComing && eta !== stay.call.eta ? eta : undefined;
      if (state !== "expected") facts.set(id, { ...stay, state, newEta, isAssumed: is_assumed });
      else if (newEta) facts.set(id, { ...stay, newEta });
    }
  }
  for (const { calls: clashing, message } of clashes)
    for (const id of clashing) {
      const stay = facts.get(id) ?? planned.get(id);
      if (stay && !stay.isUnplanned) facts.set(id, { ...stay, faults: [...stay.faults, message] });
    }
  return { facts, outlines };
}
