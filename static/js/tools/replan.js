// The replan dialog: what the time is, what each ship is doing then, and what has gone wrong.

import { api } from "../api.js";
import { byId, el, fill, notice } from "../dom.js";
import { HOUR, toIso, toMinute } from "../plan/clock.js";
import { count } from "../plan/words.js";
import { startsRun } from "./new-runs.js";
import { ReplanCalls } from "./replan-calls.js";

const USUAL_TROUBLE = 6 * HOUR;
const ROW_KINDS = ["outages", "closures", "channel_closures", "stoppages", "gang_limits", "new_calls"];

class ReplanForm {
  #asked = 0;

  constructor(workspace, form) {
    Object.assign(this, { workspace, form, clock: workspace.scene.clock });
    this.calls = new ReplanCalls(byId("replan-calls"), workspace);
    const { now, find } = form.elements;
    now.addEventListener("change", () => this.#preview());
    find.addEventListener("input", () => this.calls.filter(find.value));
    find.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
    for (const button of form.querySelectorAll("[data-add]"))
      button.addEventListener("click", () => this.#addRow(button.dataset.add));
  }

  /** "Now" begins as the real time if the plan is under way, and otherwise as the plan's start. */
  open() {
    const { scene, chart } = this.workspace;
    const real = Math.floor(Date.now() / 60_000);
    const isUnderWay = real > scene.start && chart.stays.some((stay) => stay.end > real);
    this.form.elements.now.value ||= this.clock.toInput(isUnderWay ? real : scene.start);
    this.#preview();
  }

  read(fields) {
    const ticked = (kind) => this.calls.news(kind).map(([id]) => id);
    const rows = (kind) =>
      [...this.form.querySelectorAll(`[data-kind=${kind}]`)].map((row) => this.#readRow(row));
    return {
      ...this.#times(),
      ...Object.fromEntries(ROW_KINDS.map((kind) => [kind, rows(kind)])),
      remaining: this.#byCall("remaining", Number),
      cancelled: ticked("cancelled"),
      unpin: ticked("unpin"),
      objectives: ["changes", fields.get("against")],
    };
  }

  async #preview() {
    if (!this.form.elements.now.value) return;
    const ticket = ++this.#asked;
    try {
      const situation = await api("POST", `${this.workspace.url}/replan-preview`, this.#times());
      if (ticket === this.#asked) this.#show(situation);
    } catch (error) {
      if (ticket === this.#asked) fill(byId("replan-notes"), notice("error", error.message));
    }
  }

  #show({ calls, notes }) {
    const gone = calls.filter((call) => call.state === "departed").length;
    const leaving = `By this plan, ${count(gone, "call")} will have left.`;
    const lines = notes.map((note) => el("div", {}, note));
    this.calls.show(calls);
    this.calls.filter(this.form.elements.find.value);
    fill(byId("replan-departed"), gone > 0 && leaving);
    fill(byId("replan-notes"), lines.length > 0 && notice("info", lines));
  }

  #iso(text) {
    return toIso(this.clock.fromInput(text));
  }

  #byCall(kind, read) {
    return Object.fromEntries(this.calls.news(kind).map(([id, text]) => [id, read(text)]));
  }

  #times() {
    const etas = this.#byCall("etas", (text) => this.#iso(text));
    return { now: this.#iso(this.form.elements.now.value), etas };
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
}

export function allowReplanning(workspace) {
  const form = byId("replan-form");
  const replan = new ReplanForm(workspace, form);
  form.closest("dialog").addEventListener("open", () => replan.open());
  startsRun(workspace, form, "replans", (fields) => replan.read(fields));
}
