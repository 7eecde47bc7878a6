// The form for one window, and the terminal's priority for ships that keep to theirs.

import { api } from "../api.js";
import { byId, el, fill, guarded, notice, toast } from "../dom.js";
import { onSubmit } from "../forms.js";
import { warningsOf } from "./chart.js";
import { valuesOf } from "./fields.js";
import { timeWords } from "./week.js";

const placeValue = ({ quay, berth }) => JSON.stringify(berth ? { berth } : { quay });

const textOf = (window, { name, defaultValue, options }) =>
  name === "place" ? placeValue(window) : String(window[name] ?? defaultValue ?? options[0].value);

function placeOptions(quays) {
  const option = (place, words) => el("option", { value: placeValue(place) }, words);
  return [
    option({}, "Anywhere"),
    quays.map((quay) => [
      option({ quay: quay.id }, `Quay ${quay.id}`),
      quay.berths.map((berth) => option({ berth: berth.id }, `Berth ${berth.id}`)),
    ]),
  ];
}

/** Gives a function that opens the form on a new window with these fields. */
export function setUpEditor(book, quays, bringForward) {
  const form = byId("window-form");
  const inputs = [...form.elements].filter((input) => input.name);
  let seen = null;
  fill(form.elements.place, placeOptions(quays));

  function open(window) {
    form.hidden = !window;
    byId("none-chosen").hidden = !form.hidden;
    if (!window) return;
    form.querySelector("[data-errors]").hidden = true;
    for (const input of inputs) input.value = textOf(window, input);
    byId("window-heading").textContent = seen
      ? `${window.service}, ${timeWords(window)}`
      : "New window";
    byId("remove").hidden = !seen;
    const warnings = seen ? warningsOf(seen) : [];
    fill(byId("window-warnings"), notice("warning", warnings.join(" "))).hidden = !warnings.length;
    bringForward();
  }

  /** The inputs that this planner left alone take what someone else has saved meanwhile. */
  function catchUp(error) {
    if (!error.isStale) throw error;
    const newer = book.find(seen.row);
    for (const input of newer ? inputs : [])
      if (input.value === textOf(seen.window, input)) input.value = textOf(newer.window, input);
    seen = newer;
    throw error;
  }

  book.addEventListener("choose", () => {
    seen = book.find(book.chosen);
    open(seen?.window);
  });
  onSubmit(form, async () => {
    const { place = "{}", ...values } = valuesOf(form);
    const window = { ...values, ...JSON.parse(place) };
    if (seen) await book.change(seen, window).catch(catchUp);
    book.choose(seen ? seen.row : await book.add(window));
    toast(`Saved ${window.service}.`, "success");
  });
  byId("remove").addEventListener(
    "click",
    guarded(async () => {
      if (seen) await book.remove(seen).catch(catchUp);
      book.choose(null);
    }),
  );
  byId("close-window").addEventListener("click", () => book.choose(null));
  onSubmit(byId("priority-form"), async () => {
    await api("PUT", `${book.url}/priority`, valuesOf(byId("priority-form")));
    toast("Saved the priority. It counts from the next run.", "success");
  });

  return (window) => {
    book.choose(null);
    open(window);
    form.elements.service.focus();
  };
}
