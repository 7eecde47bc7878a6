// The figures above the day's chart: how the quay stands now, and what comes next.

import { el } from "../dom.js";
import { DAY } from "../plan/clock.js";

const tile = (label, value, detail) =>
  el(
    "div",
    {},
    el("span", { class: "muted" }, label),
    el("strong", {}, value),
    detail && el("span", { title: detail }, detail),
  );

const names = (calls) => calls.map(({ vessel }) => vessel).join(", ");
// Until the plan is updated, a ship may be due after its planned berthing.
const delay = ({ start, newEta }) => Math.max(0, (newEta ?? start) - start);
const berthing = (stay) => stay.start + delay(stay);
const first = (stays, time) => stays.toSorted((one, other) => time(one) - time(other))[0];

/** `stays` are the chart's, with the facts in them. */
export function glance({ clock }, { calls }, stays, now) {
  const inState = (...states) => calls.filter(({ state }) => states.includes(state));
  const [alongside, waiting] = [inState("alongside", "leaving"), inState("arrived")];
  const isOver = ({ state }) => ["departed", "dropped"].includes(state);
  const lying = stays.filter(({ state }) => state === "alongside");
  const coming = stays.filter(
    (stay) => !isOver(stay) && stay.state !== "alongside" && berthing(stay) >= now,
  );
  const next = (label, among, time) => {
    const stay = first(among, time);
    if (!stay) return tile(label, "–");
    const isToday = clock.daysBetween(now, time(stay)) === 0;
    return tile(label, isToday ? clock.hour(time(stay)) : clock.full(time(stay)), stay.call.vessel);
  };
  return [
    tile("Alongside", alongside.length),
    tile("At the anchorage", waiting.length, names(waiting)),
    next("Next to berth", coming, berthing),
    next("Next to sail", [...lying, ...coming], (stay) => stay.end + delay(stay)),
    tile("Berthings within 24 h", coming.filter((stay) => berthing(stay) < now + DAY).length),
  ];
}
