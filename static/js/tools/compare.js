// Comparing the plan on show with another: figures, outlines and a list of what moved.

import { api } from "../api.js";
import { byId, el, fill, guarded, readData } from "../dom.js";
import { figureTable, leadingFigures } from "../plan/figures.js";
import { readStay } from "../plan/scene.js";
import { count, hours } from "../plan/words.js";
import { whatMoves } from "./what-moves.js";

function summary({ moved, hours_lost }) {
  const shifted = moved.filter((move) => move.is_moved).length;
  const reworked = moved.length > shifted && `, ${moved.length - shifted} worked differently`;
  const way = hours_lost > 0 ? "later" : "sooner";
  const outcome = hours_lost !== 0 && ` Ships leave ${hours(Math.abs(hours_lost))} ${way} in all.`;
  return el("p", {}, el("b", {}, `${count(shifted, "call")} moved`), reworked, ".", outcome);
}

function whyUnlike({ added, removed }) {
  const only = (calls, where) =>
    calls.length > 0 && `${count(calls.length, "call")} only in ${where}`;
  const reasons = [only(removed, "the other"), only(added, "this plan")];
  const reason = reasons.filter(Boolean).join(", and ") || "one plan starts with work part done";
  return el("p", { class: "hint" }, `The totals are not like for like: ${reason}.`);
}

/** The calls that only one of the plans has. */
function unshared(workspace, { added, removed, labels }) {
  const list = (title, ids, write) =>
    ids.length > 0 && [
      el("h3", {}, title),
      el("ul", { class: "listing small" }, ids.map((id) => el("li", {}, write(id)))),
    ];
  return [
    list("Only in this plan", added, (id) => workspace.linkTo(id, labels[id])),
    list("Only in the other", removed, (id) => labels[id]),
  ];
}

function report(workspace, comparison) {
  const { this: here, other, moved, like_for_like } = comparison;
  const figures = leadingFigures(workspace.given.objectives, here);
  const against = { ...other, name: "Other", isUnlike: !like_for_like };
  const items = moved.map((move) => el("li", {}, workspace.linkTo(move.call, move.message)));
  return [
    summary(comparison),
    el("div", { class: "compact" }, figureTable("", figures, here, against)),
    !like_for_like && whyUnlike(comparison),
    el("ul", { class: "listing small" }, items),
    unshared(workspace, comparison),
  ];
}

export function allowComparing(workspace) {
  const others = readData("other-plans");
  const { source, plan, outlines } = byId("compare-form").elements;
  let asked = 0;

  const compare = guarded(async () => {
    const ticket = ++asked;
    const other = others[source.value];
    const query =
      other &&
      new URLSearchParams({ ...other.query, ...(other.plans && { other_plan: plan.value }) });
    const comparison = other && (await api("GET", `${workspace.url}/comparison?${query}`));
    if (ticket !== asked) return;
    const tell = workspace.given.reasons && other?.query.origin_run_id ? whatMoves : report;
    fill(byId("comparison"), comparison && tell(workspace, comparison));
    if (!comparison) return workspace.compareWith(null, new Map());
    const name = other.plans ? `plan ${plan.value} of run ${other.query.other_run_id}` : other.name;
    const before = outlines.checked ? comparison.moved.filter((move) => move.is_moved) : [];
    workspace.compareWith(
      comparison.like_for_like ? { ...comparison.other, name } : null,
      new Map(before.map((move) => [move.call, readStay(workspace.scene, move.before)])),
    );
  });

  source.addEventListener("change", () => {
    const plans = others[source.value]?.plans ?? [];
    fill(
      plan,
      plans.map((label, index) => el("option", { value: index + 1 }, label)),
    ).hidden = !plans.length;
  });
  byId("compare-form").addEventListener("change", compare);
  workspace.addEventListener("plan", () => source.value && compare());
}
