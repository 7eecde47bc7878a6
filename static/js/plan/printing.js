// The plan on paper: a page a week, laid out afresh for the paper's size just before printing.

import { BerthChart } from "../chart/berth-chart.js";
import { keepKey } from "../chart/key.js";
import { byId, el, fill } from "../dom.js";
import { callsTable } from "./calls-table.js";
import { DAY } from "./clock.js";
import { WAITS } from "./figures.js";
import { count } from "./words.js";

const PAPER_MM = { A4: [210, 297], A3: [297, 420] };
const MARGIN_MM = 9;
const WEEK = 7 * DAY;
// A week's last ships leave in the next, which is no reason for a second page.
const OVERHANG = 3 * DAY;

function weeks({ scene, stays }) {
  const end = Math.max(...stays.map((stay) => stay.end));
  const periods = [];
  let start = scene.clock.midnightBefore(stays[0].start);
  for (; end - start > WEEK + OVERHANG; start += WEEK) periods.push({ start, end: start + WEEK });
  const isBusy = (period) =>
    stays.some((stay) => stay.start < period.end && stay.end > period.start);
  return [...periods, { start, end }].filter(isBusy);
}

function heading({ scene, given, review, title }, period) {
  const { clock, terminal } = scene;
  // Paper is handed to agents and pilots, so it carries no costs.
  const figures = WAITS.map((each) => `${each.label} ${each.write(each.read(review))}`);
  const faults = review.violations.length;
  const warning = faults > 0 && ` · NOT VALID: ${count(faults, "broken rule")}`;
  const year = clock.toInput(period.end).slice(0, 4);
  const dates = `${clock.day(period.start)} to ${clock.day(period.end)} ${year}`;
  return el("header", {}, [
    el("h1", {}, `${terminal.name} · ${title}`, warning),
    el("p", {}, `${dates}, ${clock.zone} time. `, given.caption),
    el("p", { class: "muted" }, [count(review.calls.length, "call"), ...figures].join(" · ")),
  ]);
}

function addWeek(paper, workspace, period) {
  const { isDown, quayId, stays, marks } = workspace.chart;
  const [node, key] = [el("div", { class: "berth-chart" }), el("div", { class: "key" })];
  paper.append(el("section", {}, heading(workspace, period), node, key));
  const chart = new BerthChart(node, workspace.scene);
  Object.assign(chart, { isDown, quayId, stays, marks, period });
  keepKey(key, chart);
  chart.draw();
}

function clear(paper) {
  for (const figure of paper.querySelectorAll(".js-plotly-plot")) window.Plotly.purge(figure);
  fill(paper);
}

function layOut(paper, workspace, options) {
  const size = PAPER_MM[options.get("paper")];
  const [width, height] = workspace.chart.isDown ? size : size.toReversed();
  clear(paper);
  paper.append(el("style", {}, `@page { size: ${width}mm ${height}mm; margin: ${MARGIN_MM}mm }`));
  // A millimetre to spare keeps rounding from spilling onto a blank page.
  paper.style.cssText = `width:${width - 2 * MARGIN_MM}mm;--page-height:${height - 2 * MARGIN_MM - 1}mm`;
  for (const period of weeks(workspace.chart)) addWeek(paper, workspace, period);
  if (options.has("list")) {
    const list = paper.appendChild(el("div"));
    callsTable(list, workspace.scene, () => {}).show(workspace.chart.stays);
  }
}

export function allowPrinting(workspace) {
  const paper = document.body.appendChild(el("div", { id: "paper", inert: true }));
  const form = byId("print-form");
  addEventListener("beforeprint", () => layOut(paper, workspace, new FormData(form)));
  addEventListener("afterprint", () => clear(paper));
  form.addEventListener("submit", () => setTimeout(print));
}
