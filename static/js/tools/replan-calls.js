// The replan dialog's list of calls, and the news that the planner types into it.

import { el, fill } from "../dom.js";

const STATES = {
  departed: "Departed",
  leaving: "Leaving",
  alongside: "Alongside",
  inbound: "In the channel",
  expected: "Expected",
};
const IN_PORT = ["leaving", "alongside", "inbound"];

const hasBerthed = ({ state }) => state !== "expected" && state !== "inbound";

export class ReplanCalls {
  /** What the planner has typed over the preview, by kind and then by call. */
  #typed = { etas: new Map(), remaining: new Map(), cancelled: new Map(), unpin: new Map() };
  /** The kinds of news that each call on show has an input for. */
  #offered = new Map();

  constructor(body, { chart, scene }) {
    Object.assign(this, { body, chart, clock: scene.clock });
  }

  show(calls) {
    // Departed calls come last: one of them may in truth be late, or not yet finished.
    const isGone = (call) => call.state === "departed";
    const berthing = (call) => this.chart.stay(call.call).start;
    const inOrder = calls.toSorted(
      (one, other) => isGone(one) - isGone(other) || berthing(one) - berthing(other),
    );
    this.#offered = new Map(calls.map(({ call }) => [call, new Set()]));
    fill(this.body, inOrder.map((call) => this.#row(call)));
  }

  filter(words) {
    const wanted = words.trim().toLowerCase();
    const nameOf = (row) => `${row.cells[0].textContent} ${row.dataset.call}`.toLowerCase();
    for (const row of this.body.rows) row.hidden = !nameOf(row).includes(wanted);
  }

  /** [call, value] for each input of the kind that is in the list and has been changed. */
  news(kind) {
    return [...this.#typed[kind]].filter(([id, value]) => value && this.#offered.get(id).has(kind));
  }

  /** An input that remembers what is typed in it when the preview is drawn again. */
  #input(kind, { call, vessel }, label, attributes = { type: "checkbox" }) {
    const typed = this.#typed[kind];
    const input = el("input", { ...attributes, "aria-label": `${label} ${vessel}` });
    const property = input.type === "checkbox" ? "checked" : "value";
    const markChange = () => input.classList.toggle("changed", typed.has(call));
    if (typed.has(call)) input[property] = typed.get(call);
    markChange();
    input.addEventListener("input", () => {
      if (input[property] === (attributes.value ?? false)) typed.delete(call);
      else typed.set(call, input[property]);
      markChange();
    });
    this.#offered.get(call).add(kind);
    return input;
  }

  #row(call) {
    const stay = this.chart.stay(call.call);
    const isExpected = call.state === "expected";
    const field = (type, value) => ({ type, value, required: true });
    const eta = field("datetime-local", this.clock.toInput(stay.call.eta));
    const left = { ...field("number", String(call.remaining ?? 0)), min: 0 };
    const tone = IN_PORT.includes(call.state) ? "info" : "";
    const cells = [
      el("span", { class: `badge ${tone}` }, STATES[call.state]),
      this.clock.full(stay.start),
      this.#input("etas", call, "ETA of", eta),
      hasBerthed(call) && [this.#input("remaining", call, "Work left on", left), ` ${call.unit}`],
      isExpected && stay.pin && this.#input("unpin", call, "Unpin"),
      isExpected && this.#input("cancelled", call, "Cancel"),
    ];
    return el(
      "tr",
      { "data-call": call.call },
      el("th", { scope: "row", class: "named" }, call.vessel),
      cells.map((cell) => el("td", { class: "unbroken" }, cell)),
    );
  }
}
