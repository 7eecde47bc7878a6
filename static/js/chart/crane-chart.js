// The crane-by-crane timeline: a row a crane, with the vessels it works and its outages.

import { byId } from "../dom.js";
import { DAY, HOUR, toMinute } from "../plan/clock.js";
import { mainStays, meets } from "../plan/periods.js";
import { duration, percent } from "../plan/words.js";
import { coloursOf } from "./colours.js";
import { AXIS, colour, plain, plot } from "./plotly.js";
import { dateWidth, timeAxis, timeTicks } from "./time-axis.js";

const ROW_PX = { least: 28, most: 44 };
const MARGIN = { l: 80, r: 44, t: 24, b: 4, pad: 4 };
const LONGEST_PAGE = 14 * DAY;
const LETTER_PX = 5;
const BESIDE = { xref: "paper", x: 1, xanchor: "left", showarrow: false };
const HATCHED = {
  color: "#eef1f4",
  line: { color: colour("muted"), width: 1 },
  pattern: { shape: "/", fgcolor: "#cfd6dd", size: 6 },
};

/** A name on one line or two, cut to a bar's width. Plotly itself would only shrink it. */
function fitted(label, pixels) {
  const room = Math.floor(pixels / LETTER_PX);
  if (room < 3) return "";
  const [first, ...rest] = label.length <= room ? [label] : label.split(" ");
  const cut = (line) => plain(line.length > room ? `${line.slice(0, room - 1)}…` : line);
  return [first, rest.join(" ")].filter(Boolean).map(cut).join("<br>");
}

function bars(spans, marker, { rows, clock, perMinute }) {
  const hover = ({ crane, label, start, end }) =>
    `<b>${plain(crane)}: ${plain(label)}</b><br>${clock.period(start, end)} (${duration(end - start)})`;
  return {
    type: "bar",
    orientation: "h",
    y: spans.map(({ crane }) => rows.indexOf(crane)),
    base: spans.map(({ start }) => start),
    x: spans.map(({ start, end }) => end - start),
    text: spans.map(({ label, start, end }) => fitted(label, (end - start) * perMinute)),
    hovertext: spans.map(hover),
    hoverinfo: "text",
    textposition: "inside",
    insidetextanchor: "middle",
    constraintext: "none",
    textangle: 0,
    textfont: { size: 9, color: colour("ink") },
    width: 0.86,
    marker,
  };
}

function traces(scene, timelines, period, scale) {
  const work = timelines
    .flatMap(({ crane, jobs }) =>
      jobs.map(({ call, start, end }) => ({ crane, call, start: toMinute(start), end: toMinute(end) })),
    )
    .filter((job) => meets(job, period))
    .map((job) => {
      const { vessel, line } = scene.calls.get(job.call);
      return { ...job, label: vessel, ...coloursOf(scene, line) };
    });
  const outages = scene.outages
    .filter((outage) => meets(outage, period))
    .map((outage) => ({
      ...outage,
      label: outage.reason ? `Out: ${outage.reason}` : "Out of service",
    }));
  const byLine = {
    color: work.map(({ fill }) => fill),
    line: { color: work.map(({ edge }) => edge), width: 1 },
  };
  const shading = pauses(scene, timelines, period);
  return [bars(outages, HATCHED, scale), bars(work, byLine, scale), shading];
}

/** Shades the time without work, over the rows of the cranes that it stops. */
function pauses(scene, timelines, period) {
  const corners = scene.pauses
    .filter((pause) => meets(pause, period))
    .flatMap(({ quay, start, end }) => {
      const isStopped = (row) => !quay || row.quay === quay;
      const [top, foot] = [timelines.findIndex(isStopped) - 0.5, timelines.findLastIndex(isStopped) + 0.5];
      return [[start, top], [end, top], [end, foot], [start, foot], [start, top], [null, null]];
    });
  return {
    type: "scatter",
    mode: "none",
    x: corners.map(([time]) => time),
    y: corners.map(([, row]) => row),
    fill: "toself",
    fillcolor: "rgba(20,48,74,0.13)",
    hoverinfo: "skip",
  };
}

/** Zooming draws the chart again for the `period` chosen, so that its ticks and labels suit it. */
function drawPeriod(node, scene, timelines, page, period = page) {
  const { clock } = scene;
  const rows = timelines.map(({ crane }) => crane);
  const { start, end } = period;
  const { clientWidth: width, clientHeight } = node.parentElement;
  const edges = MARGIN.t + MARGIN.b;
  const rowPx = Math.min(
    Math.max((clientHeight - edges - 4) / rows.length, ROW_PX.least),
    ROW_PX.most,
  );
  const perMinute = (width - MARGIN.l - MARGIN.r) / (end - start);
  const layout = {
    width,
    height: rows.length * rowPx + edges,
    margin: MARGIN,
    barmode: "overlay",
    xaxis: {
      ...timeAxis(timeTicks(clock, period, perMinute, dateWidth)),
      range: [start, end],
      side: "top",
      showgrid: true,
    },
    yaxis: {
      ...AXIS,
      range: [rows.length - 0.5, -0.5],
      tickvals: [...rows.keys()],
      ticktext: rows.map(plain),
      fixedrange: true,
    },
    annotations: timelines.map(({ utilisation }, y) => ({
      ...BESIDE,
      y,
      text: percent(utilisation),
    })),
  };
  plot(node, traces(scene, timelines, period, { rows, clock, perMinute }), layout, {
    doubleClick: "autosize",
  });
  node.removeAllListeners("plotly_relayout");
  node.on("plotly_relayout", ({ "xaxis.range[0]": from, "xaxis.range[1]": to }) => {
    drawPeriod(node, scene, timelines, page, from && { start: from, end: to });
  });
}

/** A long plan is shown a fortnight at a time, from `start`, and its lulls are skipped. */
export function drawCranes(scene, timelines, stays, start = mainStays(stays)[0].start - HOUR) {
  const longest = { start, end: start + LONGEST_PAGE };
  const ends = stays.filter((stay) => meets(stay, longest)).map((stay) => stay.end + HOUR);
  const end = Math.min(longest.end, Math.max(...ends));
  drawPeriod(byId("crane-chart"), scene, timelines, { start, end });

  const before = stays.filter((stay) => stay.start < start);
  const lastEnd = Math.min(start, Math.max(...before.map((stay) => stay.end + HOUR)));
  const first = before.find((stay) => stay.end > lastEnd - LONGEST_PAGE);
  const next = stays.find((stay) => stay.end > end);
  const turns = {
    "cranes-earlier": first && Math.max(first.start - HOUR, lastEnd - LONGEST_PAGE),
    "cranes-later": next && Math.max(next.start - HOUR, end),
  };
  for (const [id, from] of Object.entries(turns)) {
    byId(id).disabled = !from;
    byId(id).onclick = () => drawCranes(scene, timelines, stays, from);
  }
  byId("crane-pages").hidden = !first && !next;
}
