// The plan on paper: a page a week, laid out afresh for the paper's size just before printing.

import { BerthChart } from "../chart/berth-chart.js";
import { keepKey } from "../chart/key.js";
import { byId, el, fill } from "../dom.js";
import { callsTable } from "./calls-table.js";
import { DAY } from "./clock.js";
import { WAITS } from "./figures.js";
import { meets } from "./periods.js";
import { count } from "./words.js";

const PAPER_MM = { A4: [210, 297], A3: [297, 420] };
const MARGIN_MM = 9;
const WEEK = 7 * DAY;
// A week's last ships leave in the next, which is no reason for a second page.
const OVERHANG = 3 * DAY;
const MOST_WEEKS = 13;

/** A page for each week that has calls, from the day `from` on. */
function weeks({ scene: { clock }, stays }, from, most) {
  const periods = [];
  for (let start = from; periods.length < most; start = periods.at(-1).end) {
    const left = stays.filter((stay) => stay.end > start);
    if (!left.length) break;
    start = Math.max(start, clock.midnightBefore(left[0].start));
    const near = left.filter((stay) => stay.start < start + 2 * WEEK);
    const last = Math.max(...near.map((stay) => stay.end));
    // By the wall clock, as a week in which the clocks change is an hour shorter or longer.
    const nextWeek = clock.midnightBefore(start + WEEK + DAY / 2);
    periods.push({ start, end: last - start > WEEK + OVERHANG ? nextWeek : last });
  }
  return periods;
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
  const { isDown, quayId, stays, gangs, marks } = workspace.chart;
  const [node, key] = [el("div", { class: "berth-chart" }), el("div", { class: "key" })];
  paper.append(el("section", {}, heading(workspace, period), node, key));
  const chart = new BerthChart(node, workspace.scene);
  Object.assign(chart, { isDown, quayId, stays, gangs, marks, period });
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
  const { chart, scene } = workspace;
  const day = options.get("from");
  const isUnderWay = chart.stays.some((stay) => stay.end > chart.marks.now);
  const first = day ? scene.clock.fromInput(`${day}T12:00`) : isUnderWay && chart.marks.now;
  const from = first ? scene.clock.midnightBefore(first) : -Infinity;
  const periods = weeks(chart, from, Math.min(Number(options.get("weeks")) || 1, MOST_WEEKS));
  for (const period of periods) addWeek(paper, workspace, period);
  const left = chart.stays.filter((stay) => stay.start >= (periods.at(-1)?.end ?? Infinity));
  if (left.length)
    paper.querySelector("section:last-of-type header p").append(
      el("b", {}, ` The plan goes on, with ${count(left.length, "more call")}.`),
    );
  if (options.has("list")) {
    const list = paper.appendChild(el("div"));
    const isPrinted = (stay) => periods.some((period) => meets(stay, period));
    callsTable(list, scene).show(chart.stays.filter(isPrinted));
    // In the table's head, which is repeated on every page, as the title may mark a what-if.
    const { tHead } = list.querySelector("table");
    const words = `${scene.terminal.name} · ${workspace.title}`;
    const title = el("th", { colspan: tHead.rows[0].cells.length }, words);
    tHead.prepend(el("tr", {}, title));
  }
}

export function allowPrinting(workspace) {
  const paper = document.body.appendChild(el("div", { id: "paper", inert: true }));
  const form = byId("print-form");
  addEventListener("beforeprint", () => layOut(paper, workspace, new FormData(form)));
  addEventListener("afterprint", () => clear(paper));
  form.closest("dialog").addEventListener("open", () => {
    const { chart, scene } = workspace;
    const day = (stay) => scene.clock.toInput(stay.start).slice(0, "2027-01-04".length);
    byId("print-weeks").hidden = !chart.marks.now && weeks(chart, -Infinity, 2).length < 2;
    Object.assign(form.elements.from, { min: day(chart.stays[0]), max: day(chart.stays.at(-1)) });
    form.elements.weeks.max = MOST_WEEKS;
  });
  form.addEventListener("submit", () => setTimeout(print));
}
