// "Can we take another service?": the slots in order, and each one's cost beside the chart.

import { api } from "../api.js";
import { byId, el, fill, notice } from "../dom.js";
import { onSubmit } from "../forms.js";
import { SortableTable } from "../plan/sortable.js";
import { count, hours, number } from "../plan/words.js";
import { column, during } from "./chart.js";
import { valuesOf } from "./fields.js";
import { opensAt, placeWords, spanWords, timeWords, WEEK } from "./week.js";

/** One that is not free has no place, so it is drawn right across the first quay. */
function drawn({ window, is_free }, quays) {
  const hasIt = (quay) =>
    quay.id === window.quay || quay.berths.some(({ id }) => id === window.berth);
  const quay = quays.find(hasIt) ?? quays[0];
  const from_m =
    window.position_m ?? quay.berths.find(({ id }) => id === window.berth)?.from_m ?? 0;
  const to_m = is_free ? from_m + window.length_m : quay.length_m;
  return { window, quay: quay.id, from_m, to_m, is_placed: is_free };
}

function verdict({ window, is_free, delayed, delay_h, wait_h, own_wait_h }) {
  const bearers = Object.entries(delayed).map(([name, delay]) => `${name} (${hours(delay)})`);
  return [
    is_free
      ? `is free at ${placeWords(window)}.`
      : "is not free: it lacks quay or cranes even when every ship is on time.",
    bearers.length
      ? `The others lose ${hours(delay_h)} a week, and wait ${hours(wait_h)} more. Most delayed: ${bearers.join(", ")}.`
      : "It delays no other service.",
    own_wait_h >= 0.05 && `Its own ship waits ${hours(own_wait_h)}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function columnsFor(slots) {
  const figure = (label, name, digits) => ({
    label,
    style: "num",
    key: (slot) => slot[name],
    cell: (slot) => number(slot[name], digits),
  });
  const cell = ({ window, is_free }) => [
    el("button", { type: "button", class: "link" }, timeWords(window)),
    " ",
    is_free && el("span", { class: "badge good" }, "free"),
  ];
  return [
    { label: "Slot", style: "unbroken", key: (slot) => slots.indexOf(slot), cell },
    figure("Others' delay (h)", "delay_h", 1),
    figure("Own wait (h)", "own_wait_h", 1),
    figure("Gang shifts", "gang_shifts", 1),
    ...("cost" in slots[0] ? [figure("Cost", "cost", 0)] : []),
  ];
}

function costStrip(slots, attributesOf) {
  const most = Math.max(1, ...slots.map((slot) => slot.delay_h));
  const bar = (slot) =>
    el("button", {
      ...attributesOf(slot),
      type: "button",
      class: slot.is_free && "free",
      tabindex: -1,
      title: `${timeWords(slot.window)}: ${hours(slot.delay_h)} a week`,
      style: `${during(opensAt(slot.window), WEEK / slots.length)}--share:${slot.delay_h / most}`,
    });
  const bars = el("div", { class: "hours" }, slots.map(bar));
  return column({ class: "costs" }, el("b", {}, "Delay to the others"), bars);
}

export function setUpSlots(book, chart, addWindow) {
  const form = byId("slots-form");
  let strip = null;

  function clear(words) {
    strip?.remove();
    chart.offer(null);
    fill(byId("ranking"));
    byId("slots-state").textContent = words;
  }

  function show({ slots, weeks, usual_wait_h, notes }) {
    const [table, chosen] = [el("div", { class: "table-scroll" }), el("div", { id: "slot" })];
    const attributesOf = (slot) => ({
      "data-slot": slots.indexOf(slot),
      onclick: () => pick(slot),
    });

    function pick(slot) {
      for (const node of document.querySelectorAll("[data-slot]"))
        node.setAttribute("aria-current", slots[node.dataset.slot] === slot);
      chart.offer(drawn(slot, chart.quays));
      const take = { type: "button", class: "link", onclick: () => addWindow(slot.window) };
      const words = [el("b", {}, spanWords(slot.window)), ` ${verdict(slot)} `];
      const kind = slot.is_free ? "success" : "warning";
      fill(chosen, notice(kind, words, el("button", take, "Make it a window")));
    }

    new SortableTable(table, columnsFor(slots), { rowAttributes: attributesOf }).show(slots);
    strip = costStrip(slots, attributesOf);
    chart.node.append(strip);
    const basis = [
      `Figures are for a week, over ${count(weeks, "week")} played.`,
      `Without the service, ships wait ${hours(usual_wait_h)} a week.`,
    ];
    fill(
      byId("ranking"),
      chosen,
      table,
      el("p", { class: "hint" }, [...basis, ...notes].join(" ")),
    );
    pick(slots[0]);
  }

  onSubmit(form, async () => {
    const { every_h, ...values } = valuesOf(form);
    const { tag } = book;
    clear("Playing through each slot…");
    const asked = api("POST", `${book.url}/slots`, { ...values, every_h: Number(every_h) });
    const ranking = await asked.finally(() => clear(""));
    if (tag === book.tag) show(ranking);
    else clear("The windows have changed: rank again.");
  });
  book.addEventListener("change", () => {
    if (strip?.isConnected) clear("The windows have changed: rank again.");
  });
}
