// A schedule's plan in force, with what has happened drawn over it.

import { api } from "../api.js";
import { byId, guarded, readData } from "../dom.js";
import { onSubmit } from "../forms.js";
import { toIso, toMinute } from "../plan/clock.js";
import { Workspace } from "../plan/workspace.js";
import { setUpTabs } from "../tabs.js";
import { factMarks } from "./facts.js";
import { keepShipPanel } from "./ship.js";

const today = readData("today");
const workspace = new Workspace();
const { chart, given, scene } = workspace;
const { clock } = scene;
const form = byId("update-form");
const openTab = setUpTabs(byId("side-tabs"));
const openedAt = Date.now();
const HOURS_BEFORE_NOW = 18;

/** The page may have lain open for hours. */
function now() {
  const passed = today.is_by_clock ? Math.floor((Date.now() - openedAt) / 60_000) : 0;
  return toMinute(today.now) + passed;
}

/** A time that is not the clock's is kept, or each report would move it on. */
function reload(id, time = today.is_by_clock ? null : now()) {
  const query = new URLSearchParams({ ...(time && { now: toIso(time) }), ...(id && { ship: id }) });
  location.replace(`${location.pathname}?${query}`);
}

async function endPeriod(path) {
  const url = `${today.url}/${path}`;
  const { period } = await api("GET", url);
  if (toMinute(period.start) < now()) await api("PUT", url, { ...period, end: toIso(now()) });
  else if (confirm("Remove it from the schedule?")) await api("DELETE", url);
  reload();
}

const typedNow = () => clock.fromInput(form.elements.now.value);
const isRetyped = () => form.elements.now.value !== form.elements.now.defaultValue;

form.elements.now.defaultValue = clock.toInput(now());
// Not on "change", which a browser fires for each part of a date as it is typed.
form.elements.now.addEventListener(
  "blur",
  guarded(({ relatedTarget, target }) => {
    if (isRetyped() && target.value && !form.contains(relatedTarget)) reload(null, typedNow());
  }),
);
onSubmit(form, async (fields) => {
  if (!fields.has("freeze_h")) return reload(null, typedNow());
  const run = await api("POST", `${today.url}/replans`, {
    now: toIso(isRetyped() ? typedNow() : now()),
    freeze_h: Number(fields.get("freeze_h")),
  });
  return location.assign(`/runs/${run.id}`);
});

const showShip = keepShipPanel({ workspace, today, now, reload, openTab });
byId("news-panel").addEventListener(
  "click",
  guarded(async ({ target }) => {
    if (target.dataset.show) showShip(target.dataset.show);
    if (target.dataset.end) await endPeriod(target.dataset.end);
  }),
);
byId("choose-list")?.addEventListener("click", () => byId("choose").elements.file.click());

workspace.show(given.review, { url: given.url, title: given.title });
workspace.mark({ now: now(), ...factMarks(scene, chart.stays, today) });
chart.draw(now() - 60 * HOURS_BEFORE_NOW);
showShip(new URLSearchParams(location.search).get("ship"));
