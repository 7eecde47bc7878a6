// The stress test: simulated delays, and the calls that suffer most from them.

import { api } from "../api.js";
import { sign } from "../chart/boxes.js";
import { byId, el, fill, guarded, notice } from "../dom.js";
import { onSubmit } from "../forms.js";
import { restsOn } from "../performance/figures.js";
import { facts, linkButton } from "../plan/details.js";
import { valueOf } from "../plan/objectives.js";
import { duration, hours, number, percent } from "../plan/words.js";

function riskWords({ held_share, p90_delay_min, missed_tide_share }) {
  const often = (words, share) =>
    share >= 0.005 ? `${words} in ${percent(share)} of cases. ` : "";
  const causes = often("Held up by others", held_share) + often("Misses a tide", missed_tide_share);
  return p90_delay_min
    ? `${causes}One time in ten it sails at least ${duration(p90_delay_min)} late.`
    : `${causes}Nine times in ten it sails on time.`;
}

function overrunTable(absorbed) {
  const row = (heading, write) => {
    const cells = absorbed.map((each) => el("td", { class: "num" }, write(each)));
    return el("tr", {}, el("th", { scope: "row" }, heading), cells);
  };
  const rows = [
    row("By up to", ({ overrun }) => percent(overrun)),
    row("Absorbed", ({ share }) => percent(share)),
  ];
  return el("table", { class: "compact" }, el("tbody", {}, rows));
}

function report(workspace, stress, risks) {
  const { planned, median, p90 } = stress.port_time;
  const beyond = (hours) =>
    `${valueOf("port_time", hours)} (+${number(Math.max(0, hours - planned), 1)})`;
  const riskItem = ([id, words]) => {
    const link = workspace.linkTo(id, workspace.scene.calls.get(id).vessel);
    const name = el("span", {}, sign("risky"), " ", link);
    return el("li", {}, name, el("span", { class: "hint" }, words));
  };
  return [
    el("h3", {}, "If one ship's work overruns"),
    el("p", { class: "hint" }, "The share of overruns that delay no other ship."),
    overrunTable(stress.absorbed),
    el("h3", {}, "Time in port if all may run late"),
    facts([
      ["As planned", valueOf("port_time", planned)],
      ["Median", beyond(median)],
      ["90th percentile", beyond(p90)],
    ]),
    stress.past_tide_table > 0 &&
      notice(
        "warning",
        `In ${percent(stress.past_tide_table, 1)} of cases a ship runs past the end of the tide table.`,
      ),
    el("h3", {}, "Most at risk"),
    risks.size
      ? el("ul", { class: "listing" }, [...risks].map(riskItem))
      : el("p", { class: "hint" }, "No call is held up by another or misses a tide."),
  ];
}

/** Offers the delays of the schedule's own record, if that is long enough. */
async function offerUsual({ url }) {
  const { lateness, slowness } = await api("GET", `${url}/usual`);
  if (!lateness && !slowness) return;
  const fields = {
    late_percent: lateness && 100 * lateness.late_share,
    late_mean_h: lateness?.late_mean_h,
    slow_percent: slowness && 100 * slowness.slow_mean,
  };
  const use = () => {
    for (const [name, value] of Object.entries(fields))
      if (Number.isFinite(value)) byId("stress-form").elements[name].value = +value.toFixed(1);
  };
  const told = [
    lateness &&
      `${percent(lateness.late_share)} of ships late, by ${hours(lateness.late_mean_h)} (${restsOn(lateness)})`,
    slowness && `work ${percent(slowness.slow_mean)} slower (${restsOn(slowness)})`,
  ];
  const words = `Your record: ${told.filter(Boolean).join("; ")}. `;
  fill(byId("usual-delays"), words, linkButton("Use these figures", use)).hidden = false;
}

export function allowStressTest(workspace) {
  let offer = null;
  byId("side-tabs").addEventListener("change", ({ detail }) => {
    if (detail === "stress-panel") offer ??= guarded(offerUsual)(workspace);
  });
  onSubmit(byId("stress-form"), async (fields) => {
    const tested = workspace.review;
    const query = new URLSearchParams({
      late_share: fields.get("late_percent") / 100,
      late_mean_h: fields.get("late_mean_h"),
      slow_mean: fields.get("slow_percent") / 100,
    });
    const stress = await api("GET", `${workspace.url}/stress?${query}`);
    if (workspace.review !== tested) return;
    const outcomes = new Map(stress.calls.map((outcome) => [outcome.call, outcome]));
    const risks = new Map(stress.at_risk.map((id) => [id, riskWords(outcomes.get(id))]));
    fill(byId("stress-report"), report(workspace, stress, risks));
    workspace.mark({ risks });
  });
  workspace.addEventListener("plan", () => fill(byId("stress-report")));
}
