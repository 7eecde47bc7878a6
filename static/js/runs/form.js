// The schedule page's form that starts a run.

import { api } from "../api.js";
import { byId } from "../dom.js";
import { onSubmit } from "../forms.js";

const form = byId("run-form");

function showOwnChoice() {
  form.querySelector("[data-objectives]").hidden = form.elements.trade_off.value !== "";
}

form.addEventListener("change", showOwnChoice);
addEventListener("pageshow", showOwnChoice);

onSubmit(form, async (fields) => {
  const tradeOff = fields.get("trade_off");
  const run = await api("POST", "/api/v1/runs", {
    schedule_id: Number(form.dataset.schedule),
    objectives: tradeOff ? tradeOff.split(",") : fields.getAll("objectives"),
    seconds: Number(fields.get("seconds")),
    method: fields.get("method"),
    seed: Number(fields.get("seed")),
  });
  location.assign(`/runs/${run.id}`);
});
