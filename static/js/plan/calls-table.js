// The plan as a table: a row a call.

import { sign, signsOf } from "../chart/boxes.js";
import { el } from "../dom.js";
import { bollardWords } from "./bollards.js";
import { linkButton } from "./details.js";
import { SortableTable } from "./sortable.js";
import { cranesOf, duration, placeOf } from "./words.js";

/** `onPick(id)` is called when a vessel's name is pressed. Paper has none, and needs every row. */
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
    linkButton(stay.call.vessel, () => onPick(stay.id)),
    el("span", { class: "unbroken" }, signsOf(stay, {}).map(sign)),
  ];
  const advice = (stay) => [
    stay.heldBy,
    stay.departure && el("div", {}, stay.departure),
    stay.arriveBy > stay.call.eta &&
      el("div", { class: "muted" }, `Can arrive ${clock.full(stay.arriveBy)}`),
  ];
  const place = (stay) => [placeOf(stay), el("div", { class: "muted" }, bollardWords(scene, stay))];
  const berths = time("Berths", (stay) => stay.since);
  const columns = [
    { label: "Vessel", key: (stay) => stay.call.vessel, cell: vessel, style: "named" },
    { label: "Place", key: placeOf, cell: place, style: "unbroken" },
    time("ETA", (stay) => stay.call.eta),
    berths,
    time("Unberths", (stay) => stay.end),
    { label: "Cranes", key: (stay) => stay.mostCranes, cell: cranesOf, style: "unbroken" },
    lapse("Waits", (stay) => stay.wait),
    { label: "Why", key: (stay) => stay.heldBy, cell: advice, style: "wordy" },
  ];
  return new SortableTable(node, columns, { sortedBy: berths, isLong: Boolean(onPick) });
}
