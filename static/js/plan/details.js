// All that there is to say of one call, for the tooltip and the side panel.

import { sign } from "../chart/boxes.js";
import { el } from "../dom.js";
import { lieFacts } from "./bollards.js";
import { toMinute } from "./clock.js";
import { craneNames, duration, number, placeOf, stateWords } from "./words.js";

const MOST_SPELLS = 6;
const STATUSES = { inbound: "In the channel", alongside: "Already alongside" };

/** A list of [label, value] facts, without those that have no value. */
export function facts(pairs) {
  const given = pairs.filter(([, value]) => value);
  return el(
    "dl",
    { class: "facts" },
    given.map(([label, value]) => [el("dt", {}, label), el("dd", { class: "lines" }, value)]),
  );
}

export const faultLine = (words) =>
  el("p", { class: "fault" }, sign("broken"), el("span", {}, words));

export const linkButton = (words, onclick) =>
  el("button", { type: "button", class: "link", onclick }, words);

const pinWords = (pin) => ["place", "time"].filter((part) => pin?.[part]).join(" and ");

function spells({ clock }, work) {
  if (work.length === 1) return craneNames(work[0].cranes);
  const lines = work
    .slice(0, MOST_SPELLS)
    .map((spell) => `${clock.hour(spell.start)} ${craneNames(spell.cranes)}`);
  return [...lines, ...(work.length > MOST_SPELLS ? ["…"] : [])].join("\n");
}

function vesselWords(call) {
  const size = [
    `${number(call.length_m)} m`,
    call.draft_m && `${call.draft_m} m draft`,
    call.wholeMoves && `${number(call.wholeMoves)} moves`,
    call.wholeMoves > call.moves && `${number(call.moves)} left when planned`,
  ];
  return size.filter(Boolean).join(", ");
}

function tideWords({ waterIn, waterOut }) {
  const needs = [
    waterIn && `${number(waterIn.needs, 1)} m coming in`,
    waterOut && `${number(waterOut.needs, 1)} m going out`,
  ];
  return needs.filter(Boolean).join(", ");
}

export function callFacts(scene, stay, { risks }) {
  const { clock } = scene;
  const { call } = stay;
  const spare = stay.arriveBy - call.eta;
  const late = stay.late ? ` (${duration(stay.late)} late)` : "";
  return facts([
    ["Vessel", vesselWords(call)],
    ["Status", stateWords(stay) ?? STATUSES[call.status]],
    ["Window", scene.windowWords?.get(stay.id)],
    ["ETA", clock.full(call.eta)],
    ["New ETA", stay.newEta && clock.full(stay.newEta)],
    ["Waits", stay.wait > 0 && duration(stay.wait)],
    ["Why", stay.heldBy],
    ["Can arrive", spare > 0 && `${clock.full(stay.arriveBy)} and lose nothing`],
    ["Berths", clock.full(stay.since)],
    ["Unberths", `${clock.full(stay.end)} (after ${duration(stay.end - stay.since)})`],
    ["Leaving", stay.departure],
    ["Due out", call.due && clock.full(toMinute(call.due)) + late],
    ["Deadline", call.deadline && clock.full(toMinute(call.deadline))],
    ["Place", placeOf(stay)],
    ...lieFacts(scene, stay),
    ["Cranes", !stay.isUnplanned && spells(scene, stay.work)],
    ["Tide needed", tideWords(call)],
    ["Pinned", pinWords(stay.pin)],
    ["At risk", risks?.get(stay.id)],
  ]);
}

function callHeading({ vessel, id, line, service, voyage }) {
  const particulars = [id !== vessel && id, line, service, voyage].filter(Boolean).join(" · ");
  return el("h3", {}, vessel, " ", el("span", { class: "hint" }, particulars));
}

export function callDetails(scene, stay, marks) {
  return [
    callHeading(stay.call),
    stay.faults.map(faultLine),
    callFacts(scene, stay, marks),
  ];
}
