// What is in the way: entering an outage, a stoppage or a closure as it begins, and ending it.

import { api } from "../api.js";
import { byId, guarded } from "../dom.js";
import { onSubmit } from "../forms.js";
import { HOUR, toIso, toMinute } from "../plan/clock.js";

export function keepPeriods({ today, now, reload }) {
  async function end(path) {
    const url = `${today.url}/${path}`;
    const { period } = await api("GET", url);
    if (toMinute(period.start) < now()) await api("PUT", url, { ...period, end: toIso(now()) });
    else if (confirm("Remove it from the schedule?")) await api("DELETE", url);
    reload();
  }
  for (const button of document.querySelectorAll("[data-end]"))
    button.addEventListener(
      "click",
      guarded(() => end(button.dataset.end)),
    );

  const form = byId("period-form");
  if (!form) return;
  onSubmit(form, async (fields) => {
    const { kind, ...subject } = form.elements.what.selectedOptions[0].dataset;
    const until = now() + Math.round(HOUR * Number(fields.get("hours")));
    await api("POST", `${today.url}/${kind}`, {
      ...subject,
      start: toIso(now()),
      end: toIso(until),
    });
    reload();
  });
}
