// What lies on the sheet: HTML, so that it takes focus, can be dragged, and fits its labels.

import { el } from "../dom.js";
import { bollardWords, bowEnd, sideWords } from "../plan/bollards.js";
import { cranesOf, duration, placeOf, stateWords } from "../plan/words.js";
import { colourStyle } from "./colours.js";
import { pauseBands } from "./pauses.js";

const WAIT_INSET_PX = 4;
const LETTER_PX = 6;
// From this height on, chart.css lets a name take two lines.
const TWO_LINES_PX = 35;
// A smaller box has no room for a word or a sign.
const BARE_PX = { width: 14, height: 7 };
const MOST_WAITS = 300;

/** What a call's signs mean. The key under the chart is made from the same list. */
export const SIGNS = {
  broken: "Breaks a rule",
  pinned: "Pinned",
  risky: "At risk",
  moved: "Moved",
  deep: "Needs the tide",
  late: "Leaves late",
};

export const sign = (name) => el("i", { class: `sign ${name}`, title: SIGNS[name] });

export function signsOf(stay, { outlines, risks }) {
  const holds = {
    broken: stay.faults.length,
    pinned: stay.pin,
    risky: risks?.has(stay.id),
    moved: outlines?.has(stay.id),
    deep: stay.call.waterIn || stay.call.waterOut,
    late: stay.late,
  };
  return Object.keys(SIGNS).filter((name) => holds[name]);
}

/** Hatches the parts of a stay in which the vessel waits: for cranes or gangs, or to sail. */
function idleParts({ mooring, unmooring }, frame, { start, since, end, work }) {
  const pixels = (time) => Math.max(0, time - Math.max(since, frame.start)) * frame.perMinute;
  const gaps = work.map((spell, index) => [work[index - 1]?.end ?? start + mooring, spell.start]);
  gaps.push([(work.at(-1)?.end ?? start) + unmooring, end]);
  return gaps
    .filter(([from, to]) => from < to)
    .map(([from, to]) => `--from:${pixels(from)}px;--length:${pixels(to) - pixels(from)}px`)
    .map((style) => el("span", { class: "idle", style }));
}

function sizeOf(frame, { call, since, end }) {
  const sides = [call.hull * frame.perMetre, (end - since) * frame.perMinute];
  return frame.isDown ? sides : sides.toReversed();
}

/** A fleet's names share their first word, so a small box shortens that and keeps the rest. */
function nameFor(frame, stay) {
  const { vessel } = stay.call;
  const [width, height] = sizeOf(frame, stay);
  const [first, ...rest] = vessel.split(" ");
  const fits = vessel.length * LETTER_PX < width || height > TWO_LINES_PX;
  return fits || !rest.length ? vessel : `${[...first][0] ?? ""}. ${rest.join(" ")}`;
}

/** As in a timetable, "+1" marks an end on the next day. */
function hoursOf({ clock }, { since: start, end }) {
  const days = clock.daysBetween(start, end);
  const later = days > 0 && el("sup", {}, `+${days}`);
  return el("span", {}, `${clock.hour(start)}–${clock.hour(end)}`, later);
}

/** A fact is drawn bolder than a plan, and a call that is over paler. */
function kindsOf({ call, state, isAssumed }) {
  const isFact = state ? !isAssumed && ["alongside", "departed"].includes(state) : call.status === "alongside";
  return [isFact && "fact", ["departed", "dropped", "overdue"].includes(state) && state].filter(Boolean);
}

function callBox(scene, frame, stay, signs) {
  const { call } = stay;
  const bow = bowEnd(scene.quayOf(stay.quay), call.sideTo);
  const bollards = bollardWords(scene, stay);
  const spoken = [
    call.vessel,
    ...[placeOf(stay), bollards, sideWords(call.sideTo)].filter(Boolean),
    scene.clock.period(stay.since, stay.end),
    ...(stay.state ? [stateWords(stay)] : []),
    ...signs.map((name) => SIGNS[name]),
  ];
  const attributes = {
    type: "button",
    class: `call ${[...signs, ...kindsOf(stay)].join(" ")}`,
    style: frame.box({ ...stay, start: stay.since }) + colourStyle(scene, call.line),
    tabindex: -1,
    "data-call": stay.id,
    "aria-label": spoken.join("; "),
  };
  const [width, height] = sizeOf(frame, stay);
  if (width < BARE_PX.width || height < BARE_PX.height) return el("button", attributes);
  const lines = [
    el("b", {}, nameFor(frame, stay), !bow && call.sideTo && ` (${call.sideTo[0].toUpperCase()})`),
    stay.newEta && el("span", {}, `New ETA ${scene.clock.full(stay.newEta)}`),
    stay.state && !stay.newEta && el("span", {}, stateWords(stay)),
    !stay.isUnplanned && el("span", {}, cranesOf(stay)),
    hoursOf(scene, stay),
    el("span", {}, bollards),
    stay.isHeld && el("span", {}, `waits ${duration(stay.wait)}`),
    call.line && el("span", {}, call.line),
  ];
  const marks = el("span", { class: "signs" }, signs.map(sign));
  const words = el("span", { class: "words" }, lines);
  const idle = !stay.isUnplanned && idleParts(scene, frame, stay);
  return el("button", attributes, idle, bow && el("i", { class: `bow ${bow}` }), words, marks);
}

/** A line from the call's ETA to its berthing. */
function waitLine(scene, frame, stay) {
  const across = frame.across(frame.laneOf(stay.quay), stay.from) + WAIT_INSET_PX;
  const style =
    frame.band(across, 0, stay.call.eta, stay.start) + colourStyle(scene, stay.call.line);
  return el("div", { class: "wait", style, "data-of": stay.id });
}

function closureBox({ clock }, frame, closure) {
  const words = closure.reason ? `Closed: ${closure.reason}` : "Closed";
  const title = `${words}\n${placeOf(closure)}\n${clock.period(closure.start, closure.end)}`;
  return el("div", { class: "closure", style: frame.box(closure), title }, el("span", {}, words));
}

/** Another line's ship, on a link for one line. */
function occupiedBox({ clock }, frame, part) {
  const title = `Occupied\n${part.quay}, ${part.from}–${part.to} m\n${clock.period(part.start, part.end)}`;
  return el("div", { class: "occupied", style: frame.box(part), title });
}

/** Shades the time before `now`, or else before a replan's start. */
function pastBand({ start, calls }, frame, now) {
  const isReplan = [...calls.values()].some((call) => call.previous);
  if ((now ?? (isReplan ? start : frame.start)) <= frame.start) return null;
  const across = frame.sizes.timeLabels;
  return el(
    "div",
    { class: "past", style: frame.band(across, frame.breadth - across, frame.start, now ?? start) },
    now === undefined && "Planned from here",
  );
}

function nowLine({ clock }, frame, now) {
  if (now === undefined || now < frame.start || now > frame.end) return null;
  const style = frame.band(0, frame.breadth, now, now);
  return el("div", { class: "now", style }, el("span", {}, `Now ${clock.hour(now)}`));
}

/** Where a call lies in the plan that this one is compared with. */
function outlineBox(frame, stay) {
  return el(
    "div",
    { class: "outline", style: frame.box(stay), "data-of": stay.id },
    el("span", {}, stay.call.vessel),
  );
}

/** Where too many wait to tell their lines apart: only those that berth here, or else none. */
function waitsToDraw(frame, stays) {
  const waiting = stays.filter(
    ({ isHeld, quay, call, start }) => isHeld && frame.shows({ quay, start: call.eta, end: start }),
  );
  const berthing = waiting.filter((stay) => frame.shows(stay));
  return [waiting, berthing].find((each) => each.length <= MOST_WAITS) ?? [];
}

/** The chosen call is there even when it is out of view, as it may have the keyboard. */
export function layerParts({ scene, frame, stays, marks, selected }) {
  const isChosen = (stay) => stay.id === selected && frame.laneOf(stay.quay);
  const inView = (parts) => parts.filter((part) => frame.shows(part));
  return [
    pastBand(scene, frame, marks.now),
    pauseBands(scene, frame),
    inView(scene.closures).map((closure) => closureBox(scene, frame, closure)),
    inView(marks.occupied ?? []).map((part) => occupiedBox(scene, frame, part)),
    inView([...(marks.outlines?.values() ?? [])]).map((stay) => outlineBox(frame, stay)),
    stays
      .filter((stay) => frame.shows({ ...stay, start: stay.since }) || isChosen(stay))
      .map((stay) => callBox(scene, frame, stay, signsOf(stay, marks))),
    waitsToDraw(frame, stays).map((stay) => waitLine(scene, frame, stay)),
    nowLine(scene, frame, marks.now),
  ];
}

/** Bands across the chart wherever there is water for a deep vessel: in, then out. */
export function waterBands(frame, { call, start, end }) {
  const middle = (start + end) / 2;
  const across = frame.sizes.timeLabels;
  const bands = (water, from, to) =>
    (water?.windows ?? [])
      .map(([first, last]) => ({ start: Math.max(first, from), end: Math.min(last, to) }))
      .filter((window) => window.start < window.end && frame.shows(window))
      .map((window) =>
        el("div", {
          class: "water",
          style: frame.band(across, frame.breadth - across, window.start, window.end),
        }),
      );
  return [bands(call.waterIn, call.eta, middle), bands(call.waterOut, middle, frame.end)];
}
