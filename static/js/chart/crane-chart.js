// The crane-by-crane timeline: a row a crane, with the vessels it works and its outages.

import { toMinute } from "../plan/clock.js";
import { duration, percent } from "../plan/words.js";
import { coloursOf } from "./colours.js";
import { AXIS, colour, plain, plot } from "./plotly.js";
import { timeAxis } from "./time-axis.js";

const ROW_PX = { least: 18, most: 44 };
const MARGIN = { l: 90, r: 52, t: 26, b: 6 };
const TICK_APART_PX = 64;
const PAD_MINUTES = 60;
const BESIDE = { xref: "paper", x: 1, xanchor: "left", showarrow: false };

function bars(rows, spans, marker) {
  return {
    type: "bar",
    orientation: "h",
    y: spans.map(({ crane }) => rows.indexOf(crane)),
    base: spans.map(({ start }) => start),
    x: spans.map(({ start, end }) => end - start),
    text: spans.map(({ label }) => plain(label)),
    hovertext: spans.map(({ crane, label, when }) => `<b>${plain(crane)}: ${plain(label)}</b><br>${when}`),
    hoverinfo: "text",
    textposition: "inside",
    insidetextanchor: "middle",
    textangle: 0,
    textfont: { size: 10, color: colour("ink") },
    width: 0.78,
    marker,
  };
}

function jobsOf(scene, { crane, jobs }) {
  return jobs.map(({ call, start, end }) => {
    const { vessel, line } = scene.calls.get(call);
    return { crane, start: toMinute(start), end: toMinute(end), label: vessel, line };
  });
}

export function drawCranes(node, scene, timelines, stays) {
  const { clock } = scene;
  const rows = timelines.map(({ crane }) => crane);
  const timed = (span) => ({ ...span, when: `${clock.period(span.start, span.end)} (${duration(span.end - span.start)})` });
  const work = timelines.flatMap((timeline) => jobsOf(scene, timeline)).map(timed);
  const outages = scene.outages.map((outage) => timed({ ...outage, label: outage.reason ? `Out: ${outage.reason}` : "Out of service" }));
  const start = Math.min(...stays.map((stay) => stay.start)) - PAD_MINUTES;
  const end = Math.max(...stays.map((stay) => stay.end)) + PAD_MINUTES;

  const { clientWidth: width, clientHeight } = node.parentElement;
  const edges = MARGIN.t + MARGIN.b;
  const rowPx = Math.min(Math.max((clientHeight - edges - 4) / rows.length, ROW_PX.least), ROW_PX.most);
  const apart = ((end - start) * TICK_APART_PX) / (width - MARGIN.l - MARGIN.r);
  const colours = work.map(({ line }) => coloursOf(scene, line));
  const traces = [
    bars(rows, outages, { color: "#eef1f4", line: { color: colour("muted"), width: 1 }, pattern: { shape: "/", fgcolor: "#c3ccd5", size: 6 } }),
    bars(rows, work, { color: colours.map(({ fill }) => fill), line: { color: colours.map(({ edge }) => edge), width: 1 } }),
  ];
  return plot(node, traces, {
    width,
    height: rows.length * rowPx + edges,
    margin: { ...MARGIN, pad: 4 },
    barmode: "overlay",
    uniformtext: { mode: "hide", minsize: 8 },
    xaxis: { ...timeAxis(clock, start, end, apart), range: [start, end], side: "top", showgrid: true },
    yaxis: { ...AXIS, range: [rows.length - 0.5, -0.5], tickvals: [...rows.keys()], ticktext: rows.map(plain), fixedrange: true },
    annotations: timelines.map(({ utilisation }, y) => ({ ...BESIDE, y, text: percent(utilisation) })),
  });
}
