// What an update would do to the plan in force, call by call, and why.

import { el } from "../dom.js";
import { count } from "../plan/words.js";

const listing = (items) => el("ul", { class: "listing small" }, items);

/** A call either had to move, or the search found that worth while. */
function why({ given: { reasons }, scene }, { call, leaves_later_min }) {
  if (Object.hasOwn(reasons, call)) return reasons[call];
  if (leaves_later_min >= 0) return "This makes room for others.";
  return `It can leave sooner. Its ETA is ${scene.clock.full(scene.calls.get(call).eta)}.`;
}

function folded(title, items) {
  return (
    items.length > 0 &&
    el("details", {}, el("summary", {}, `${title} (${items.length})`), listing(items))
  );
}

export function whatMoves(workspace, { moved: changes, added, removed, labels }) {
  const { notes } = workspace.given;
  const item = (id, words, reason) =>
    el("li", {}, workspace.linkTo(id, words), reason && el("div", { class: "hint" }, reason));
  const told = (change) => item(change.call, change.message);
  const moved = changes.filter((change) => change.is_moved);
  const alongside = changes.filter((change) => change.has_berthed);
  const reworked = changes.filter((change) => !change.is_moved && !change.has_berthed);
  const outcome = moved.length
    ? `${count(moved.length, "call")} would get another place or time`
    : "Every call keeps its place and time";
  return [
    el("p", {}, el("b", {}, `${outcome}.`)),
    notes.map((note) => el("p", { class: "hint" }, note)),
    listing([
      ...moved.map((move) => item(move.call, move.message, why(workspace, move))),
      ...added.map((id) => item(id, `${labels[id]} is new in the plan.`)),
    ]),
    folded("Alongside, but not as planned", alongside.map(told)),
    folded("Other cranes or another end", reworked.map(told)),
    folded(
      "Sailed or gone",
      removed.map((id) => el("li", {}, labels[id])),
    ),
  ];
}
