// A schedule's plan in force, with what has happened drawn over it.

import { api } from "../api.js";
import { byId, fill, guarded, readData } from "../dom.js";
import { onSubmit } from "../forms.js";
import { toIso, toMinute } from "../plan/clock.js";
import { Workspace } from "../plan/workspace.js";
import { setUpTabs } from "../tabs.js";
import { factMarks } from "./facts.js";
import { glance } from "./glance.js";
import { keepPeriods } from "./periods.js";
import { keepShipPanel } from "./ship.js";
import { keepWatch } from "./watch.js";

const today = readData("today");
const workspace = new Workspace();
const { chart, given, scene } = workspace;
const { clock } = scene;
const form = byId("update-form");
const openTab = setUpTabs(byId("side-tabs"));
const openedAt = Date.now();
const HOURS_BEFORE_NOW = 18;
const FRESH_MINUTES = 15;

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
byId("news-panel").addEventListener("click", ({ target }) => {
  if (target.dataset.show) showShip(target.dataset.show);
});
byId("choose-list")?.addEventListener("click", () => byId("choose").elements.file.click());
keepPeriods({ today, now, reload });

function drawNow(marks) {
  workspace.mark({ now: now(), ...marks });
  fill(byId("headline"), glance(scene, today, chart.stays, now()));
}

/** Says whether the page is so old that ships may have come or gone by the plan. */
function followClock() {
  if (!today.is_by_clock) return false;
  if (!isRetyped()) form.elements.now.defaultValue = clock.toInput(now());
  drawNow();
  return now() - toMinute(today.now) > FRESH_MINUTES;
}

workspace.show(given.review, { url: given.url, title: given.title });
drawNow(factMarks(scene, chart.stays, today));
chart.draw(now() - 60 * HOURS_BEFORE_NOW);
showShip(new URLSearchParams(location.search).get("ship"));
keepWatch(today, followClock, () => reload(chart.selected, today.is_chosen ? now() : null));
