// The strips beside the quays. Each gives its range, and traces of `time` and `value`.

import { number } from "../plan/words.js";
import { colour, plain } from "./plotly.js";

// A window that lasts for days is drawn only near the passage, or it would hide the others.
const NEAR_MINUTES = 6 * 60;
// With fewer pixels a minute than this, one tide cannot be told from the next.
const TIDE_SCALE = 0.004;
// Each closure with a hover of its own is a trace, and traces are slow.
const MOST_NAMED_CLOSURES = 40;

/** One filled trace that covers each [start, end] from `low` to `high`. */
export function rectangles(periods, [low, high]) {
  return {
    time: periods.flatMap(([start, end]) => [start, start, end, end, start, null]),
    value: periods.flatMap(() => [low, high, high, low, low, null]),
    fill: "toself",
    line: { width: 0 },
  };
}

/** The area between a curve and `floor`. */
function area(time, value, floor, fillcolor) {
  const outline = { time: [time[0], ...time, time.at(-1)], value: [floor, ...value, floor] };
  return { ...outline, fill: "toself", fillcolor, line: { width: 0 } };
}

/** The windows in which deep vessels come in and go out, each drawn at the height it needs. */
function windowsUsed({ clock, transit }, stays) {
  const trace = { time: [], value: [], text: [], line: { color: colour("good"), width: 2 } };
  for (const stay of stays) {
    const passages = [
      ["in", stay.call.waterIn, stay.start - transit],
      ["out", stay.call.waterOut, stay.end],
    ];
    for (const [way, water, time] of passages) {
      const window = water?.windows.find(([, last]) => last >= time + transit);
      if (!window) continue;
      const text = `${plain(stay.call.vessel)} ${way}: needs ${number(water.needs, 1)} m of tide<br>${clock.period(...window)}`;
      trace.time.push(
        Math.max(window[0], time - NEAR_MINUTES),
        Math.min(window[1], time + transit + NEAR_MINUTES),
        null,
      );
      trace.value.push(water.needs, water.needs, null);
      trace.text.push(text, text, "");
    }
  }
  return trace;
}

function channelClosures(closures, range, clock) {
  const hatched = (periods, text) => ({
    ...rectangles(periods.map(({ start, end }) => [start, end]), range),
    fillpattern: {
      shape: "/",
      fgcolor: colour("muted"),
      bgcolor: "rgba(255,255,255,0.6)",
      size: 6,
      solidity: 0.25,
    },
    hoveron: "fills",
    text,
  });
  if (closures.length > MOST_NAMED_CLOSURES) return [hatched(closures, "Channel closed")];
  return closures.map(({ start, end, reason }) => {
    const words = `Channel closed${reason ? `: ${plain(reason)}` : ""}`;
    return hatched([{ start, end }], `${words}<br>${clock.period(start, end)}`);
  });
}

function tideCurve(scene, { drawn, perMinute }, stays, floor) {
  const { tide, clock } = scene;
  const points = tide.points.filter(([time]) => time >= drawn.start - 60 && time <= drawn.end + 60);
  if (!points.length) return [];
  const [time, value] = [points.map(([at]) => at), points.map(([, height]) => height)];
  const fillcolor = "rgba(90,165,220,0.22)";
  if (perMinute < TIDE_SCALE)
    return [{ ...rectangles([[time[0], time.at(-1)]], [floor, tide.highest]), fillcolor }];
  const text = points.map(([at, height]) => `${clock.full(at)}<br>Tide ${number(height, 2)} m`);
  return [
    area(time, value, floor, fillcolor),
    { time, value, text, line: { color: "#4f97c9", width: 1 } },
    windowsUsed(scene, stays),
  ];
}

export function tideLane(scene, frame, stays) {
  const { tide, clock } = scene;
  const range = tide ? [tide.lowest - 0.1, tide.highest + 0.1] : [0, 1];
  const closures = scene.channelClosures.filter((closure) => frame.shows(closure));
  const curve = tide ? tideCurve(scene, frame, stays, range[0]) : [];
  return { range, traces: [...curve, ...channelClosures(closures, range, clock)] };
}

/** The corners of a level that starts at `level` and changes by `amount` over each period. */
function steps(periods, level, { start, end }) {
  const changes = new Map([
    [start, 0],
    [end, 0],
  ]);
  const change = (time, amount) => {
    const within = Math.min(Math.max(time, start), end);
    changes.set(within, (changes.get(within) ?? 0) + amount);
  };
  for (const period of periods) {
    change(period.start, period.amount);
    change(period.end, -period.amount);
  }
  const corners = { time: [], value: [] };
  for (const [time, amount] of [...changes].sort(([one], [other]) => one - other)) {
    corners.time.push(time, time);
    corners.value.push(level, (level += amount));
  }
  return corners;
}

/** Outages, with those of one crane trimmed so that no minute counts twice. */
function withoutOverlaps(outages) {
  const backAt = new Map();
  return outages
    .toSorted((one, other) => one.start - other.start)
    .map(({ crane, start, end }) => {
      const from = Math.max(start, backAt.get(crane) ?? start);
      backAt.set(crane, Math.max(from, end));
      return { start: from, end: backAt.get(crane) };
    });
}

const labels = ({ clock }, { time, value }, state) =>
  time.map(
    (at, index) => `${index % 2 ? "From" : "Until"} ${clock.full(at)}<br>${value[index]} ${state}`,
  );

export const cranesShown = (frame) =>
  frame.quayLanes.flatMap(({ quay }) => quay.cranes.map((crane) => crane.id));

export function craneLane(scene, frame, stays) {
  const cranes = cranesShown(frame);
  const spells = stays
    .flatMap((stay) => stay.work)
    .map((spell) => ({ ...spell, amount: spell.cranes.length }));
  const outages = withoutOverlaps(
    scene.outages.filter((outage) => frame.shows(outage) && cranes.includes(outage.crane)),
  );
  const inUse = steps(spells, 0, frame.drawn);
  const inService = steps(
    outages.map((outage) => ({ ...outage, amount: -1 })),
    cranes.length,
    frame.drawn,
  );
  return {
    range: [0, cranes.length * 1.04],
    traces: [
      area(inUse.time, inUse.value, 0, "rgba(88,104,119,0.25)"),
      { ...inUse, text: labels(scene, inUse, "in use"), line: { color: colour("muted"), width: 1 } },
      {
        ...inService,
        text: labels(scene, inService, "in service"),
        line: { color: colour("ink"), width: 1, dash: "dot" },
      },
    ],
  };
}

/** All quays share the gangs, so this strip counts those of the quays that are not shown too. */
export function gangLane(scene, frame, gangs) {
  const inView = (periods) => periods.filter((period) => frame.shows(period));
  const level = (periods) =>
    steps(inView(periods).map((each) => ({ ...each, amount: each.gangs })), 0, frame.drawn);
  const [atWork, ordered] = [level(gangs.atWork), level(gangs.ordered)];
  const limits = inView(scene.gangsAvailable);
  const available = {
    time: limits.flatMap(({ start, end }) => [start, end, null]),
    value: limits.flatMap(({ gangs }) => [gangs, gangs, null]),
    text: limits.flatMap(({ start, end, gangs }) =>
      Array(3).fill(`${scene.clock.period(start, end)}<br>${gangs} available`),
    ),
  };
  const all = [...gangs.atWork, ...scene.gangsAvailable];
  const line = { color: colour("accent"), width: 1 };
  return {
    range: [0, all.reduce((most, each) => Math.max(most, each.gangs), 1) * 1.04],
    traces: [
      area(ordered.time, ordered.value, 0, "rgba(23,98,163,0.12)"),
      area(atWork.time, atWork.value, 0, "rgba(23,98,163,0.3)"),
      { ...atWork, text: labels(scene, atWork, "at work"), line: { width: 0 } },
      ...(gangs.ordered.length ? [{ ...ordered, text: labels(scene, ordered, "ordered"), line }] : []),
      { ...available, line: { color: colour("ink"), width: 2 } },
    ],
  };
}
