// A form's two lists of bollards, one for each end of the hull, kept in step with its metres.

import { el, fill } from "../dom.js";
import { bollardAt, bowEnd } from "./bollards.js";

/** On the quay's grid and clear of its ends, so that choosing a bollard breaks no rule itself. */
function allowed(rules, quay, hull, metres) {
  const step = rules.position_step_m;
  const margin = Math.ceil(rules.margin_m + rules.margin_fraction * hull);
  const lowest = Math.ceil(margin / step);
  const highest = Math.floor((quay.length_m - hull - margin) / step);
  return Math.max(0, Math.min(Math.max(Math.round(metres / step), lowest), highest)) * step;
}

/**
 * Gives a function to call with the quay and the call, whenever they or the metres are set.
 * A plan has `rules` to keep; a report of where a ship lies has none.
 */
export function keepBollardFields(form, rules) {
  const { position_m } = form.elements;
  const node = form.querySelector("[data-bollards]");
  const lists = [...node.querySelectorAll("select")];
  let shown;

  function show(quay, call) {
    shown = { quay, call };
    node.hidden = !quay?.bollards.length || quay.layout === "discrete";
    if (node.hidden) return;
    const labels = { to: ["Stern at", "Bow at"], from: ["Bow at", "Stern at"] };
    const words = labels[bowEnd(quay, call.sideTo)] ?? ["From", "To"];
    for (const [end, list] of lists.entries()) {
      list.closest("label").querySelector(".label").textContent = `${words[end]} bollard`;
      const metres = position_m.valueAsNumber + end * call.hull;
      const name = Number.isNaN(metres) ? "" : bollardAt(quay, metres);
      const isListed = quay.bollards.some(({ id }) => id === name);
      fill(
        list,
        !isListed && el("option", { value: "" }, name),
        quay.bollards.map(({ id, at_m }) =>
          el("option", { value: at_m, selected: id === name }, id),
        ),
      );
    }
  }

  for (const [end, list] of lists.entries()) {
    list.addEventListener("change", () => {
      const { quay, call } = shown;
      const metres = Number(list.value) - end * call.hull;
      position_m.value = rules ? allowed(rules, quay, call.hull, metres) : Math.max(0, metres);
      show(quay, call);
    });
  }
  position_m.addEventListener("input", () => show(shown.quay, shown.call));
  return show;
}
