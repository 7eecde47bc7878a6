// The side panel for the chosen call: its form, its pins and its particulars.

import { byId, el, fill } from "../dom.js";
import { onSubmit } from "../forms.js";
import { keepBollardFields } from "../plan/bollard-fields.js";
import { toIso } from "../plan/clock.js";
import { callFacts } from "../plan/details.js";

const fieldOf = (input) => input.closest(".field");

function showQuay({ elements }, quay) {
  const isDiscrete = quay.layout === "discrete";
  fill(
    elements.berth,
    quay.berths.map((berth) => el("option", { value: berth.id }, berth.id)),
  );
  fieldOf(elements.berth).hidden = !isDiscrete;
  fieldOf(elements.position_m).hidden = elements.position_m.disabled = isDiscrete;
}

function showStay(form, scene, stay) {
  const { quay, berth, position_m, berth_at, cranes, pin_place, pin_time } = form.elements;
  const [fewest, most] = stay.call.craneRange;
  showQuay(form, scene.quayOf(stay.quay));
  quay.value = stay.quay;
  berth.value = stay.berth;
  position_m.value = stay.from;
  berth_at.value = scene.clock.toInput(stay.start);
  Object.assign(cranes, {
    min: fewest,
    max: most,
    value: stay.mostCranes,
    disabled: fewest === most || !stay.work.length,
  });
  fieldOf(cranes).querySelector(".unit").textContent = fewest === most ? "" : `(${fewest}–${most})`;
  pin_place.checked = stay.pin?.place;
  pin_time.checked = stay.pin?.time;
  form.querySelector("[data-errors]").hidden = true;
}

/** Only what was changed is sent, so that new cranes alone do not count as a move. */
function changes({ elements }, { clock, quayOf }, stay) {
  const { quay, berth, position_m, berth_at, cranes } = elements;
  const place =
    quayOf(quay.value).layout === "discrete"
      ? { berth: berth.value }
      : { position_m: position_m.valueAsNumber };
  const isMoved =
    quay.value !== stay.quay ||
    (place.berth ? place.berth !== stay.berth : place.position_m !== stay.from);
  return {
    ...(isMoved && { quay: quay.value, ...place }),
    ...(berth_at.value !== clock.toInput(stay.start) && {
      berth_at: toIso(clock.fromInput(berth_at.value)),
    }),
    ...(cranes.valueAsNumber !== stay.mostCranes && { cranes: cranes.valueAsNumber }),
  };
}

function wireForm(form, { chart, scene }, draft) {
  const { quay, pin_place, pin_time } = form.elements;
  quay.addEventListener("change", () => showQuay(form, scene.quayOf(quay.value)));
  onSubmit(form, async () => {
    const call = chart.selected;
    const request = changes(form, scene, chart.stay(call));
    if (Object.keys(request).length) await draft.send("moves", () => ({ call, ...request }));
  });
  for (const box of [pin_place, pin_time]) {
    box.addEventListener("change", () => {
      const request = { call: chart.selected, place: pin_place.checked, time: pin_time.checked };
      draft.change("pins", () => request);
    });
  }
  form.addEventListener(
    "keydown",
    ({ key }) => key === "Escape" && chart.box(chart.selected)?.focus(),
  );
}

/** Without a `draft` to change, as for a viewer, only the particulars are shown. */
export function keepCallPanel(workspace, draft) {
  const { chart, scene } = workspace;
  const [chooser, form] = [byId("call-chooser"), byId("call-form")];
  const calls = [...scene.calls.values()].sort((one, other) =>
    one.vessel.localeCompare(other.vessel, undefined, { numeric: true }),
  );
  for (const { id, vessel } of calls)
    chooser.append(el("option", { value: id }, id === vessel ? id : `${vessel} (${id})`));

  const showBollards = keepBollardFields(form, scene.rules);

  function show() {
    const stay = chart.stay(chart.selected);
    chooser.value = stay?.id ?? "";
    byId("no-call").hidden = Boolean(stay);
    form.hidden = !stay || !draft;
    fill(byId("call-facts"), stay && callFacts(scene, stay, chart.marks));
    if (!stay) return;
    showStay(form, scene, stay);
    showBollards(scene.quayOf(stay.quay), stay.call);
  }

  form.elements.quay.addEventListener("change", ({ target }) =>
    showBollards(scene.quayOf(target.value), chart.stay(chart.selected).call),
  );
  chooser.addEventListener("change", () => {
    chart.select(chooser.value || null);
    chart.box(chooser.value)?.scrollIntoView({ block: "nearest", inline: "nearest" });
  });
  chart.addEventListener("select", show);
  workspace.addEventListener("plan", show);
  if (draft) wireForm(form, workspace, draft);
}
