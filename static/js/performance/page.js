// "How did we do?": the totals, and a tab for each way of splitting them.

import { byId, el, fill, readData } from "../dom.js";
import { Clock } from "../plan/clock.js";
import { setUpTabs } from "../tabs.js";
import { drawGroups, drawSlips } from "./charts.js";
import { FIGURES, tile } from "./figures.js";
import { callTable, groupTable } from "./tables.js";
import { windowTables } from "./windows.js";

const DAY = { day: "numeric", month: "short", year: "numeric" };
const DATES = { day: { ...DAY, weekday: "short" }, week: DAY, month: { ...DAY, day: undefined } };
const PERIODS = { day: "Day", week: "Week from", month: "Month" };

const found = readData("performance");
const { zone, utc_offsets } = readData("clock");

const periodName = (day) =>
  new Date(day).toLocaleDateString("en-GB", { ...DATES[found.step], timeZone: "UTC" });

function showGroups(node, heading, groups, step) {
  const label = (name) => (step ? periodName(name) : (name ?? "Not given"));
  const labelled = groups.map((group) => ({ ...group, label: label(group.name) }));
  const charts = el("div");
  fill(node, charts, groupTable(heading, labelled));
  drawGroups(charts, labelled, step);
}

const VIEWS = {
  lines: (node) => showGroups(node, "Line", found.lines),
  services: (node) => showGroups(node, "Service", found.services),
  periods: (node) => showGroups(node, PERIODS[found.step], found.periods, found.step),
  calls: (node) => fill(node, callTable(new Clock(zone, utc_offsets), found.calls)),
  windows: (node) => fill(node, windowTables(new Clock(zone, utc_offsets), found.windows)),
};

fill(
  byId("totals"),
  FIGURES.map((figure) => tile(figure, found.totals)),
);
const open = setUpTabs(byId("views"));
byId("views").addEventListener("change", ({ detail: id }) => {
  if (!byId(id).hasChildNodes()) VIEWS[id](byId(id));
});
open(found.lines.some(({ name }) => name) ? "lines" : "periods");
drawSlips(byId("slips"), found.eta_slips);
