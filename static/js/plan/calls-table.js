// The plan as a table: a row a call.

import { sign, signsOf } from "../chart/boxes.js";
import { el } from "../dom.js";
import { bollardWords, sideWords } from "./bollards.js";
import { linkButton } from "./details.js";
import { SortableTable } from "./sortable.js";
import { cranesOf, duration, placeOf } from "./words.js";

/** `onPick(id)` is called when a vessel's name is pressed. Paper has none, and needs every row.
 * It goes to the quay and the agents, so it leaves out the reasons for waits. */
export function callsTable(node, scene, onPick) {
  const { clock } = scene;
  const time = (label, key) => ({
    label,
    key,
    cell: (stay) => clock.full(key(stay)),
    style: "unbroken",
  });
  const lapse = (label, key) => ({
    label,
    key,
    cell: (stay) => key(stay) > 0 && duration(key(stay)),
    style: "num",
  });
  const vessel = (stay) => [
    onPick ? linkButton(stay.call.vessel, () => onPick(stay.id)) : el("b", {}, stay.call.vessel, " "),
    el("span", { class: "unbroken" }, signsOf(stay, {}).map(sign)),
  ];
  const advice = (stay) => [
    stay.heldBy,
    stay.departure && el("div", {}, stay.departure),
    canArrive(stay) && el("div", { class: "muted" }, `Can arrive ${canArrive(stay)}`),
  ];
  const lie = (stay) =>
    [bollardWords(scene, stay), sideWords(stay.call.sideTo)].filter(Boolean).join(" · ");
  const place = (stay) => [placeOf(stay), el("div", { class: "muted" }, lie(stay))];
  const canArrive = (stay) => stay.arriveBy > stay.call.eta && clock.full(stay.arriveBy);
  const berths = time("Berths", (stay) => stay.since);
  const columns = [
    { label: "Vessel", key: (stay) => stay.call.vessel, cell: vessel, style: "named" },
    { label: "Place", key: placeOf, cell: place, style: "unbroken" },
    time("ETA", (stay) => stay.call.eta),
    berths,
    time("Unberths", (stay) => stay.end),
    { label: "Cranes", key: (stay) => stay.mostCranes, cell: cranesOf, style: "unbroken" },
    lapse("Waits", (stay) => stay.wait),
    onPick
      ? { label: "Why", key: (stay) => stay.heldBy, cell: advice, style: "wordy" }
      : { label: "Can arrive", key: (stay) => stay.arriveBy, cell: canArrive, style: "unbroken" },
  ];
  return new SortableTable(node, columns, { sortedBy: berths, isLong: Boolean(onPick) });
}
