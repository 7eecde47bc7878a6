// A terminal's quays seen from above, all to one scale: berths, depths, cranes and their reach.

import { fill, svg } from "../dom.js";

const SIDE = 14;
const TITLE = 20;
const WATER = 40;
const APRON = 38;
const RULER = 20;
const BOLLARD_ROW = 14;
const REACH_ROW = 4;
const LETTER = 6.2;
const GANTRY = "M-6 13h12M-4 13V3h8v10M0 8V-11";

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const fits = (text, width) => text.length * LETTER < width;
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const reachOf = (crane, quay) => [crane.from_m ?? 0, crane.to_m ?? quay.length_m];
const hasLimit = (crane) => (crane.from_m ?? crane.to_m ?? null) !== null;

function berthShape(berth, quay, x) {
  const left = x(berth.from_m);
  const width = x(berth.to_m) - left;
  if (!(width > 0)) return null;
  const depth = berth.depth_m ? `${berth.depth_m} m deep` : "";
  const shade = clamp(((berth.depth_m ?? 10) - 6) / 28, 0.06, 0.45);
  const overruns = berth.to_m > quay.length_m;
  const label = (text, y, kind) =>
    fits(text, width) && svg("text", { x: left + width / 2, y, class: `centred ${kind}` }, text);
  return svg("g", { class: `berth ${quay.layout} ${overruns ? "overruns" : ""}` },
    svg("title", {}, `Berth ${berth.id}: ${berth.from_m} to ${berth.to_m} m. ${depth}`),
    svg("rect", { x: left, width, height: WATER, "fill-opacity": shade }),
    label(berth.id, 13, "name"),
    label(depth, 26, ""));
}

function craneShape(crane, rank, quay, x, reachTop) {
  const [low, high] = reachOf(crane, quay);
  const spacing = quay.length_m / quay.cranes.length;
  const centre = x(clamp((rank + 0.5) * spacing, low, high));
  const reachY = reachTop + rank * REACH_ROW;
  return svg("g", { class: "crane", "data-crane": crane.id },
    svg("title", {}, `Crane ${crane.id} reaches from ${low} to ${high} m`),
    svg("rect", { x: centre - 12, y: WATER - 12, width: 24, height: APRON + 8 }),
    svg("path", { d: GANTRY, transform: `translate(${centre} ${WATER + 2})` }),
    fits(crane.id, x(spacing)) && svg("text", { x: centre, y: WATER + 30, class: "centred" }, crane.id),
    quay.cranes.some(hasLimit) && [
      svg("line", { x1: x(low), x2: x(Math.min(high, quay.length_m)), y1: reachY, y2: reachY }),
      svg("circle", { cx: centre, cy: reachY, r: 2 }),
    ]);
}

function bollardShapes({ bollards = [] }, x) {
  let free = -Infinity;
  return bollards.toSorted((one, other) => one.at_m - other.at_m).map(({ id, at_m }) => {
    const [centre, half] = [x(at_m), (id.length * LETTER) / 2 + 3];
    const isNamed = centre - half >= free;
    if (isNamed) free = centre + half;
    return svg("g", { class: "bollard" },
      svg("title", {}, `Bollard ${id}, at ${at_m} m`),
      svg("circle", { cx: centre, cy: WATER + APRON - 1, r: isNamed ? 2 : 1.2 }),
      isNamed && svg("text", { x: centre, y: WATER + APRON + 11, class: "centred" }, id));
  });
}

const rulerTop = (quay) => WATER + APRON + (quay.bollards?.length ? BOLLARD_ROW : 0);

function ruler(quay, x) {
  const step = [10, 20, 50, 100, 200, 500, 1000, 2000, 5000].find((each) => x(each) >= 48) ?? 20000;
  const marks = [];
  for (let metres = 0; x(quay.length_m - metres) >= 40; metres += step) marks.push(metres);
  return svg("g", { class: "ruler", transform: `translate(0 ${rulerTop(quay)})` },
    [...marks, quay.length_m].map((metres) => [
      svg("line", { x1: x(metres), x2: x(metres), y2: 4 }),
      svg("text", { x: x(metres), y: 15, class: "centred" }, metres),
    ]));
}

function quayShape(quay, x, top) {
  const width = x(quay.length_m);
  const facts = [`${quay.length_m.toLocaleString("en")} m`, quay.layout, counted(quay.cranes.length, "crane")];
  if (quay.cranes.some(hasLimit)) facts.push("their reach below");
  if (quay.bollards?.length) facts.push(counted(quay.bollards.length, "bollard"));
  return svg("g", { transform: `translate(${SIDE} ${top + TITLE})` },
    svg("text", { y: -7 }, svg("tspan", { class: "name" }, quay.id), svg("tspan", { dx: 8 }, facts.join(" · "))),
    svg("rect", { class: "water", width, height: WATER }),
    svg("rect", { class: "apron", y: WATER, width, height: APRON }),
    quay.berths.map((berth) => berthShape(berth, quay, x)),
    svg("line", { class: "wall", x2: width, y1: WATER, y2: WATER }),
    bollardShapes(quay, x),
    ruler(quay, x),
    quay.cranes.map((crane, rank) => craneShape(crane, rank, quay, x, rulerTop(quay) + RULER + 3)));
}

function heightOf(quay) {
  const reach = quay.cranes.some(hasLimit) ? quay.cranes.length * REACH_ROW + 4 : 0;
  return TITLE + rulerTop(quay) + RULER + reach + 4;
}

/** Draws the quays that have a length; a half-typed one is left out. */
export function drawQuays(container, allQuays) {
  const quays = allQuays.filter((quay) => quay.length_m > 0 && quay.length_m <= 100000);
  const width = container.clientWidth;
  const scale = (width - 2 * SIDE) / Math.max(...quays.map((quay) => quay.length_m));
  let height = 0;
  const shapes = quays.map((quay) => {
    const top = height;
    height += heightOf(quay);
    return quayShape(quay, (metres) => metres * scale, top);
  });
  const label = `A drawing of ${counted(quays.length, "quay")}`;
  fill(container, svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label }, shapes));
}

export function highlightCrane(container, id) {
  for (const shape of container.querySelectorAll(".crane")) {
    shape.classList.toggle("chosen", shape.dataset.crane === id);
  }
}
