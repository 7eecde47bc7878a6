// The panel that says what has happened to one call, and takes reports of it.

import { api } from "../api.js";
import { byId, el, fill, guarded } from "../dom.js";
import { onSubmit } from "../forms.js";
import { keepBollardFields } from "../plan/bollard-fields.js";
import { bollardWords, sideWords } from "../plan/bollards.js";
import { toIso, toMinute } from "../plan/clock.js";
import { facts, linkButton } from "../plan/details.js";
import { readStay } from "../plan/scene.js";
import { number, placeOf, stateWords } from "../plan/words.js";

const CLOCK_SLACK_MINUTES = 60;
const GROUPS = {
  Alongside: ["alongside", "leaving"],
  "To come": ["overdue", "arrived", "inbound", "expected"],
  Sailed: ["departed"],
  "Gone from the list": ["dropped"],
};

function choices(calls) {
  const groups = Object.entries(GROUPS).map(([label, states]) => {
    const own = calls.filter(({ state }) => states.includes(state));
    const options = own.map(({ id, vessel }) =>
      el("option", { value: id }, id === vessel ? id : `${vessel} (${id})`),
    );
    return own.length > 0 && el("optgroup", { label }, options);
  });
  return [el("option", { value: "" }, "Click a ship, or choose one…"), groups];
}

const hullOf = ({ hull_m, side }) => ({ hull: hull_m, sideTo: side });

/** `takeBack(field)` is given where the person may do so. */
function knownOf(scene, listed, planned, clashes, takeBack) {
  const { clock } = scene;
  const { actual, box } = listed;
  const told = (field, words) => {
    if (actual[field] === undefined) return null;
    if (actual.assumed?.includes(field)) return `${words(actual[field])} (assumed)`;
    return [words(actual[field]), takeBack && linkButton("Take back", () => takeBack(field))];
  };
  const time = (iso) => clock.full(toMinute(iso));
  const done = (moves) => `${number(moves)} of ${number(listed.moves)} by ${time(actual.as_of)}`;
  const where = (stay) => [placeOf(stay), bollardWords(scene, stay)].filter(Boolean).join("\n");
  const hull = box && { from: box.position_m, to: box.position_m + listed.hull_m };
  return facts([
    ["Status", stateWords({ state: listed.state, isAssumed: listed.is_assumed }) ?? "Expected"],
    ["ETA", time(listed.eta)],
    [
      "Planned",
      planned
        ? `${clock.period(planned.since, planned.end)}\n${where(planned)}`
        : "Not in the plan",
    ],
    ["Clash", clashes.map(({ message }) => message).join("\n")],
    ["Arrived", told("arrived_at", time)],
    ["Berthed", told("berthed_at", time)],
    ["At", box && where({ ...box, ...hull, call: hullOf(listed) })],
    ["Lies", sideWords(listed.side)],
    ["Moves done", told("moves_done", done)],
    ["Sailed", told("unberthed_at", time)],
  ]);
}

function offer(form, { clock }, listed, planned, now) {
  const { state, box, is_assumed } = listed;
  const { at, place, position_m, moves_done } = form.elements;
  for (const part of form.querySelectorAll("[data-when]"))
    part.hidden = !part.dataset.when.split(" ").includes(state);
  at.value = clock.toInput(now);
  form.elements.eta.value = clock.toInput(toMinute(listed.eta));
  const quay = box?.quay ?? planned?.quay;
  const berth = box?.berth ?? planned?.berth ?? undefined;
  const options = [...place.options].filter(({ dataset }) => dataset.quay === quay);
  (
    options.find(({ dataset }) => dataset.berth === berth) ??
    options[0] ??
    place.options[0]
  ).selected = true;
  position_m.value = box?.position_m ?? planned?.from ?? "";
  moves_done.value = "";
  byId("moves-report").hidden ||= !listed.moves;
  const isReported = state === "alongside" && !is_assumed;
  form.querySelector("[value=berthed]").textContent = isReported ? "Correct the place" : "Berthed";
  byId("as-planned").hidden ||= isReported || !planned || planned.since > now;
  byId("as-planned").textContent = planned
    ? `Berthed as planned, ${clock.full(planned.since)}`
    : "";
  byId("not-come").hidden = !is_assumed || ["expected", "dropped"].includes(state);
}

function reportOf(form, { clock }, listed, planned, action) {
  const { at, place, position_m, moves_done } = form.elements;
  const time = toIso(clock.fromInput(at.value));
  const where = { ...place.selectedOptions[0].dataset };
  if (position_m.value) where.position_m = Number(position_m.value);
  if (action === "moves" && !moves_done.value) throw new Error("Give the number of moves done.");
  const isReported = listed.state === "alongside" && !listed.is_assumed;
  const reports = {
    arrived: () => ({ arrived_at: time }),
    berthed: () => (isReported ? where : { ...where, berthed_at: time }),
    as_planned: () => ({
      quay: planned.quay,
      position_m: planned.from,
      berthed_at: toIso(planned.since),
    }),
    moves: () => ({ moves_done: Number(moves_done.value), as_of: time }),
    sailed: () => ({ unberthed_at: time }),
    not_come: () => ({ status: "expected" }),
  };
  return reports[action]();
}

/** Gives a function that shows the call with an id, if the page knows it. */
export function keepShipPanel({ workspace, today, now, reload, openTab }) {
  const { chart, scene, given } = workspace;
  const calls = new Map(today.calls.map((listed) => [listed.id, listed]));
  const plan = new Map(given.review.plan.calls.map((stay) => [stay.call, readStay(scene, stay)]));
  const [choice, form] = [byId("ship-choice"), byId("report-form")];
  let shown;
  let action;
  const showFields = form && keepBollardFields(form);
  const showBollards = () =>
    showFields(scene.quayOf(form.elements.place.selectedOptions[0].dataset.quay), hullOf(shown));

  async function send(report) {
    await api("PUT", `${today.url}/calls/${shown.row}/actual`, report);
    reload(shown.id);
  }
  function sendReport() {
    const ahead = scene.clock.fromInput(form.elements.at.value) - now();
    if (today.is_by_clock && ahead > CLOCK_SLACK_MINUTES)
      throw new Error("That time is still to come. Report it once it has happened.");
    return send(reportOf(form, scene, shown, plan.get(shown.id), action));
  }
  async function sendEta() {
    if (!form.elements.eta.value) throw new Error("Give the new ETA.");
    const eta = toIso(scene.clock.fromInput(form.elements.eta.value));
    const url = `${today.url}/calls/${shown.row}`;
    await api("PUT", url, { ...(await api("GET", url)).call, eta });
    reload(shown.id);
  }
  const takeBack =
    form &&
    guarded((field) =>
      send(field === "moves_done" ? { moves_done: null, as_of: null } : { [field]: null }),
    );

  function show(id) {
    shown = calls.get(id);
    choice.value = shown?.id ?? "";
    const clashes = today.clashes.filter((clash) => clash.calls.includes(id));
    fill(byId("ship-facts"), shown && knownOf(scene, shown, plan.get(id), clashes, takeBack));
    if (form) form.hidden = !shown;
    if (form && shown) {
      offer(form, scene, shown, plan.get(id), now());
      showBollards();
    }
    openTab(shown ? "ship-panel" : "news-panel");
  }

  function reveal(id) {
    if (chart.stay(id)) workspace.panel.reveal(id);
    else chart.select(null);
    show(id);
  }

  fill(choice, choices(today.calls));
  choice.addEventListener("change", () => reveal(choice.value));
  chart.addEventListener("select", () => show(chart.selected));
  if (!form) return reveal;
  form.addEventListener("submit", ({ submitter }) => {
    action = submitter.value;
  });
  onSubmit(form, () => (action === "eta" ? sendEta() : sendReport()));
  // Enter would press the first button, whichever field it is typed in.
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches("input")) return;
    event.preventDefault();
    event.target.closest(".report")?.querySelector("button")?.click();
  });
  // The metres belong to the berth that was planned.
  form.elements.place.addEventListener("change", () => {
    form.elements.position_m.value = "";
    showBollards();
  });
  return reveal;
}
