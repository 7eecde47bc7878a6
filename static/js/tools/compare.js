// Comparing the plan on show with another: figures, outlines and a list of what moved.

import { api } from "../api.js";
import { byId, el, fill, guarded, notice, readData } from "../dom.js";
import { figureTable, leadingFigures } from "../plan/figures.js";
import { readStay } from "../plan/scene.js";
import { count, number } from "../plan/words.js";

export function callLink(workspace, id, words) {
  return el(
    "button",
    { type: "button", class: "link", onclick: () => workspace.panel.reveal(id) },
    words,
  );
}

function report(workspace, { this: here, other, moved, added, removed, hours_lost }) {
  const figures = leadingFigures(workspace.given.objectives, here);
  const unshared = added.length + removed.length > 0;
  const shifted = moved.filter((move) => move.is_moved).length;
  const reworked = moved.length > shifted && `, ${moved.length - shifted} worked differently`;
  const outcome = hours_lost
    ? `, and ships leave ${number(Math.abs(hours_lost), 1)} h ${hours_lost > 0 ? "later" : "sooner"} in all`
    : "";
  return [
    el("p", {}, el("b", {}, `${count(shifted, "call")} moved`), reworked, outcome, "."),
    el("div", { class: "compact" }, figureTable("", figures, here, { ...other, name: "Other" })),
    unshared &&
      notice(
        "info",
        `The totals cover different calls: ${added.length} only in this plan, ${removed.length} only in the other.`,
      ),
    el(
      "ul",
      { class: "listing small" },
      moved.map((move) => el("li", {}, callLink(workspace, move.call, move.message))),
    ),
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
    fill(byId("comparison"), comparison && report(workspace, comparison));
    if (!comparison) return workspace.compareWith(null, []);
    const isLikeForLike = !comparison.added.length && !comparison.removed.length;
    const name = other.plans ? `plan ${plan.value} of run ${other.query.other_run_id}` : other.name;
    const before = outlines.checked ? comparison.moved.filter((move) => move.is_moved) : [];
    workspace.compareWith(
      isLikeForLike ? { ...comparison.other, name } : null,
      before.map((move) => readStay(workspace.scene, move.before)),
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
