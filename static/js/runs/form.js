// The schedule page's form that starts a run.

import { api } from "../api.js";
import { byId, readData } from "../dom.js";
import { onSubmit } from "../forms.js";
import { Clock, toIso, toMinute } from "../plan/clock.js";

const form = byId("run-form");
const underWay = byId("under-way") && readData("under-way");
const clock = underWay && new Clock(underWay.zone, underWay.utc_offsets);
if (underWay) form.elements.now.defaultValue = clock.toInput(toMinute(underWay.now));

function showOwnChoice() {
  form.querySelector("[data-objectives]").hidden = form.elements.trade_off.value !== "";
}

form.addEventListener("change", showOwnChoice);
addEventListener("pageshow", showOwnChoice);

onSubmit(form, async (fields) => {
  const tradeOff = fields.get("trade_off");
  const id = Number(form.dataset.schedule);
  const [url, source] = fields.has("from_now")
    ? [`/api/v1/schedules/${id}/replans`, { now: toIso(clock.fromInput(fields.get("now"))) }]
    : ["/api/v1/runs", { schedule_id: id }];
  const run = await api("POST", url, {
    ...source,
    objectives: tradeOff ? tradeOff.split(",") : fields.getAll("objectives"),
    seconds: Number(fields.get("seconds")),
    method: fields.get("method"),
    seed: Number(fields.get("seed")),
  });
  location.assign(`/runs/${run.id}`);
});
