// The replan dialog: what the time is, what each ship is doing then, and what has gone wrong.

import { api } from "../api.js";
import { byId, el, fill, notice } from "../dom.js";
import { HOUR, toIso, toMinute } from "../plan/clock.js";
import { count } from "../plan/words.js";
import { startsRun } from "./new-runs.js";

const STATES = {
  departed: "Departed",
  leaving: "Leaving",
  alongside: "Alongside",
  inbound: "In the channel",
  expected: "Expected",
};
const USUAL_TROUBLE = 6 * HOUR;

class ReplanForm {
  /** What the planner has typed over the preview, by kind and then by call. */
  news = { etas: new Map(), remaining: new Map(), cancelled: new Map(), unpin: new Map() };
  #asked = 0;

  constructor(workspace, form) {
    Object.assign(this, { workspace, form, clock: workspace.scene.clock });
    form.elements.now.addEventListener("change", () => this.preview());
    form.elements.find.addEventListener("input", () => this.#filter());
    form.elements.find.addEventListener(
      "keydown",
      (event) => event.key === "Enter" && event.preventDefault(),
    );
    for (const button of form.querySelectorAll("[data-add]"))
      button.addEventListener("click", () => this.#addRow(button.dataset.add));
  }

  /** "Now" begins as the real time if the plan is under way, and otherwise as the plan's start. */
  open() {
    const { scene, chart } = this.workspace;
    const real = Math.floor(Date.now() / 60_000);
    const isUnderWay = real > scene.start && chart.stays.some((stay) => stay.end > real);
    this.form.elements.now.value ||= this.clock.toInput(isUnderWay ? real : scene.start);
    this.preview();
  }

  async preview() {
    if (!this.form.elements.now.value) return;
    const ticket = ++this.#asked;
    try {
      const { calls, notes } = await api("POST", `${this.workspace.url}/replan-preview`, {
        now: this.#now(),
        etas: this.#etas(),
      });
      if (ticket === this.#asked) this.#showCalls(calls, notes);
    } catch (error) {
      if (ticket === this.#asked) fill(byId("replan-notes"), notice("error", error.message));
    }
  }

  read(fields) {
    const ticked = (kind) =>
      [...this.news[kind]].filter(([, isTicked]) => isTicked).map(([id]) => id);
    const isOnShow = ([id]) =>
      this.form.querySelector(`[data-call="${CSS.escape(id)}"] [type=number]`);
    const rows = (kind) =>
      [...this.form.querySelectorAll(`[data-kind=${kind}]`)].map((row) => this.#readRow(row));
    return {
      now: this.#now(),
      etas: this.#etas(),
      remaining: Object.fromEntries(
        [...this.news.remaining].filter(isOnShow).map(([id, left]) => [id, Number(left)]),
      ),
      cancelled: ticked("cancelled"),
      unpin: ticked("unpin"),
      outages: rows("outages"),
      closures: rows("closures"),
      channel_closures: rows("channel_closures"),
      new_calls: rows("new_calls"),
      objectives: ["changes", fields.get("against")],
    };
  }

  #iso(text) {
    return toIso(this.clock.fromInput(text));
  }

  #now() {
    return this.#iso(this.form.elements.now.value);
  }

  #etas() {
    return Object.fromEntries(
      [...this.news.etas].filter(([, text]) => text).map(([id, text]) => [id, this.#iso(text)]),
    );
  }

  #readRow(row) {
    const readers = { "datetime-local": (text) => this.#iso(text), number: Number };
    const inputs = [...row.querySelectorAll("[name]")].filter((input) => input.value);
    return Object.fromEntries(
      inputs.map(({ name, type, value }) => [name, (readers[type] ?? String)(value)]),
    );
  }

  #addRow(kind) {
    const row = byId(`new-${kind}`).content.firstElementChild.cloneNode(true);
    const now = this.form.elements.now.value;
    for (const input of now ? row.querySelectorAll("[type=datetime-local]") : []) {
      input.value =
        input.name === "start" ? now : toIso(toMinute(`${now}Z`) + USUAL_TROUBLE).slice(0, 16);
    }
    row.querySelector("[data-remove]").addEventListener("click", () => row.remove());
    byId("replan-rows").append(row);
    row.querySelector("[name]").focus();
  }

  /** An input that remembers what is typed in it when the preview is drawn again. */
  #input(kind, call, label, attributes) {
    const typed = this.news[kind];
    const input = el("input", {
      ...attributes,
      "aria-label": `${label} ${call.vessel}`,
      "data-news": kind,
    });
    const property = input.type === "checkbox" ? "checked" : "value";
    const markChange = () => input.classList.toggle("changed", typed.has(call.call));
    if (typed.has(call.call)) input[property] = typed.get(call.call);
    markChange();
    input.addEventListener("input", () => {
      if (input[property] === (attributes.value ?? false)) typed.delete(call.call);
      else typed.set(call.call, input[property]);
      markChange();
    });
    return input;
  }

  #callRow(call) {
    const stay = this.workspace.chart.stay(call.call);
    const isExpected = call.state === "expected";
    const eta = {
      type: "datetime-local",
      required: true,
      value: this.clock.toInput(stay.call.eta),
    };
    const left = { type: "number", required: true, min: 0, step: 1, value: String(call.remaining) };
    const cells = [
      el(
        "span",
        { class: `badge ${isExpected || call.state === "departed" ? "" : "info"}` },
        STATES[call.state],
      ),
      this.clock.full(stay.start),
      this.#input("etas", call, "ETA of", eta),
      call.state === "alongside" &&
        call.unit && [this.#input("remaining", call, "Work left on", left), ` ${call.unit}`],
      isExpected && stay.pin && this.#input("unpin", call, "Unpin", { type: "checkbox" }),
      isExpected && this.#input("cancelled", call, "Cancel", { type: "checkbox" }),
    ];
    return el(
      "tr",
      { "data-call": call.call },
      el("th", { scope: "row", class: "named" }, call.vessel),
      cells.map((cell) => el("td", { class: "unbroken" }, cell)),
    );
  }

  #showCalls(calls, notes) {
    // Departed calls come last: one of them may in truth be late, and not have come at all.
    const isGone = (call) => call.state === "departed";
    const berthing = (call) => this.workspace.chart.stay(call.call).start;
    const inOrder = calls.toSorted(
      (one, other) => isGone(one) - isGone(other) || berthing(one) - berthing(other),
    );
    const gone = calls.filter(isGone).length;
    fill(
      byId("replan-calls"),
      inOrder.map((call) => this.#callRow(call)),
    );
    byId("replan-departed").textContent =
      `${count(gone, "call")} will have left, and ${gone === 1 ? "drops" : "drop"} out.`;
    fill(
      byId("replan-notes"),
      notes.length > 0 &&
        notice(
          "info",
          notes.map((note) => el("div", {}, note)),
        ),
    );
    this.#filter();
  }

  #filter() {
    const wanted = this.form.elements.find.value.trim().toLowerCase();
    for (const row of byId("replan-calls").rows) {
      row.hidden = !`${row.cells[0].textContent} ${row.dataset.call}`
        .toLowerCase()
        .includes(wanted);
    }
  }
}

export function allowReplanning(workspace) {
  const form = byId("replan-form");
  const replan = new ReplanForm(workspace, form);
  form.closest("dialog").addEventListener("open", () => replan.open());
  startsRun(workspace, form, "replans", (fields) => replan.read(fields));
}
