// The heading that stays in view while time scrolls: quays, berths, bollards and metre marks.

import { el } from "../dom.js";
import { number } from "../plan/words.js";
import { cranesShown } from "./side-lanes.js";

const LETTER_PX = 5.5;
const DOTS_APART_PX = 4;
const MARK_STEPS_M = [10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 20000];

function stretch(frame, from, size) {
  return frame.isDown ? `left:${from}px;width:${size}px` : `top:${from}px;height:${size}px`;
}

function metreMarks(frame, quay) {
  const apart = frame.isDown ? 36 : 20;
  const step = MARK_STEPS_M.find((metres) => metres * frame.perMetre >= apart) ?? quay.length_m;
  const marks = [];
  for (let metres = 0; (quay.length_m - metres) * frame.perMetre >= apart * 0.6; metres += step) {
    marks.push(
      el("span", { class: "metre", style: stretch(frame, metres * frame.perMetre, apart) }, metres),
    );
  }
  return marks;
}

/** A dot for each bollard that can be told from its neighbour, and a name where there is room. */
function bollardMarks(frame, { bollards, length_m }) {
  const longest = bollards.reduce((most, { id }) => Math.max(most, id.length), 0);
  const room = frame.isDown ? LETTER_PX * longest + 7 : 14;
  const last = { dot: -Infinity, name: -Infinity };
  return bollards.map(({ id, at_m }) => {
    const at = at_m * frame.perMetre;
    if (at - last.dot < DOTS_APART_PX) return null;
    const fits = at >= room / 2 - 3 && at + room / 2 - 3 <= length_m * frame.perMetre;
    const isNamed = fits && at - last.name >= room;
    Object.assign(last, { dot: at }, isNamed && { name: at });
    const style = stretch(frame, at, 0);
    return el("span", { class: `bollard${isNamed ? " labelled" : ""}`, style }, isNamed && id);
  });
}

function berthLabel(frame, { id, from_m, to_m, depth_m }) {
  const style = stretch(frame, from_m * frame.perMetre, (to_m - from_m) * frame.perMetre);
  const depth = depth_m === undefined ? "" : `${depth_m} m`;
  const title = `Berth ${id}, ${from_m}–${to_m} m${depth && `, ${depth} deep`}`;
  return el("span", { class: "berth", style, title }, id, depth && el("i", {}, ` ${depth}`));
}

function heading(lane, scene, frame) {
  if (lane.kind === "quay") {
    const { quay } = lane;
    return [
      el("b", {}, quay.id, quay.bollards.length > 0 && el("i", {}, " metres and bollards")),
      quay.berths.map((berth) => berthLabel(frame, berth)),
      metreMarks(frame, quay),
      bollardMarks(frame, quay),
    ];
  }
  if (lane.kind === "cranes")
    return [el("b", {}, "Cranes"), el("small", {}, `of ${cranesShown(frame).length}`)];
  if (lane.kind === "gangs") {
    const most = scene.gangsAvailable.reduce((most, { gangs }) => Math.max(most, gangs), 0);
    return [el("b", {}, "Gangs"), most > 0 && el("small", {}, `up to ${most}`)];
  }
  if (!scene.tide) return el("b", {}, "Channel");
  return [el("b", {}, "Tide"), el("small", {}, `to ${number(scene.tide.highest, 1)} m`)];
}

export function rulerParts(scene, frame) {
  return frame.lanes.map((lane) =>
    el(
      "div",
      {
        class: `lane ${lane.kind}${lane.quay?.bollards.length ? " with-bollards" : ""}`,
        style: stretch(frame, lane.offset, lane.size),
      },
      heading(lane, scene, frame),
    ),
  );
}
