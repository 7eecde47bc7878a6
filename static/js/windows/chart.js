// One week, with time running down and the quays side by side. Sunday runs on into Monday.

import { colourStyle, lineColours } from "../chart/colours.js";
import { el, fill } from "../dom.js";
import { DAY, HOUR } from "../plan/clock.js";
import { number } from "../plan/words.js";
import { DAYS, opensAt, placeWords, spanWords, WEEK } from "./week.js";

const share = (part, whole) => `${(100 * part) / whole}%`;

export const during = (start, minutes) =>
  `top:${share(start, WEEK)};height:${share(minutes, WEEK)};`;

const along = (quay, { from_m, to_m }) =>
  `left:${share(from_m, quay.length_m)};width:${share(to_m - from_m, quay.length_m)};`;

export const column = (attributes, heading, body) =>
  el("div", attributes, el("header", {}, heading), body);

export const warningsOf = ({ fault, overlaps = [] }) =>
  [
    fault && `Its place cannot be used: ${fault}.`,
    overlaps.length > 0 && `It overlaps ${overlaps.join("; ")}.`,
  ].filter(Boolean);

/** One piece, or two if it runs on past Sunday. */
function piecesOf(window) {
  const [start, minutes] = [opensAt(window), window.hours * HOUR];
  if (start + minutes <= WEEK) return [["", during(start, minutes)]];
  return [
    ["runs-on", during(start, WEEK - start)],
    ["ran-on", during(0, start + minutes - WEEK)],
  ];
}

function sizeWords({ line, length_m, moves }) {
  const parts = [line, length_m && `${number(length_m)} m`, moves && `${number(moves)} moves`];
  return parts.filter(Boolean).join(" · ");
}

export class WeekChart {
  #colours = new Map();
  #offered = [];

  constructor(node, quays) {
    Object.assign(this, { node, quays });
    this.lanes = new Map(quays.map(({ id }) => [id, el("div", { class: "hours" })]));
    const days = DAYS.map((name, day) => el("span", { style: during(day * DAY, DAY) }, name));
    fill(
      node,
      column({ class: "days" }, null, el("div", { class: "hours" }, days)),
      quays.map((quay) => this.#quayColumn(quay)),
    );
  }

  show(windows) {
    const focused = this.node.contains(document.activeElement) && document.activeElement.value;
    this.#colours = lineColours(windows.map((each) => each.window));
    for (const box of this.node.querySelectorAll(".turn:not(.offered)")) box.remove();
    // The largest lie lowest, so that none hides another.
    const area = ({ window, from_m, to_m }) => window.hours * (to_m - from_m);
    for (const each of windows.toSorted((one, other) => area(other) - area(one)))
      this.#draw(each, warningsOf(each).length > 0 && "clashing");
    if (focused) this.boxes(focused)[0]?.focus({ preventScroll: true });
  }

  /** Outlines a window that is not kept yet, in place of the last such. */
  offer(drawn) {
    for (const box of this.#offered) box.remove();
    this.#offered = drawn ? this.#draw({ ...drawn, row: null }, "offered") : [];
  }

  mark(row) {
    for (const box of this.node.querySelectorAll(".turn"))
      box.setAttribute("aria-current", box.value === String(row));
  }

  boxes(row) {
    return [...this.node.querySelectorAll(`.turn[value="${row}"]`)];
  }

  /** The quay nearest to a pointer, and its metre and minute there. */
  locate({ clientX, clientY }) {
    const sides = this.quays.map((quay) => [quay, this.lanes.get(quay.id).getBoundingClientRect()]);
    const away = ([, { left, right }]) => Math.max(left - clientX, clientX - right);
    const [quay, box] = sides.reduce((best, side) => (away(side) < away(best) ? side : best));
    const metre = ((clientX - box.left) / box.width) * quay.length_m;
    return { quay, metre, minute: ((clientY - box.top) / box.height) * WEEK };
  }

  #quayColumn(quay) {
    const edges = new Set(quay.berths.flatMap((berth) => [berth.from_m, berth.to_m]));
    const edge = (at) => el("i", { class: "edge", style: `left:${share(at, quay.length_m)}` });
    const heading = [
      el("b", {}, quay.id),
      el("span", { class: "end" }, `${number(quay.length_m)} m`),
      quay.berths.map((berth) =>
        el("span", { class: "berth", style: along(quay, berth) }, berth.id),
      ),
    ];
    const lane = fill(
      this.lanes.get(quay.id),
      [...edges].filter((at) => at < quay.length_m).map(edge),
    );
    return column({ class: "quay", style: `--metres:${quay.length_m}` }, heading, lane);
  }

  #draw(drawn, kind) {
    const { window } = drawn;
    const quay = this.quays.find(({ id }) => id === drawn.quay);
    const colours = drawn.row ? colourStyle({ colours: this.#colours }, window.line) : "";
    const words = [window.service, spanWords(window), placeWords(window), sizeWords(window)];
    const told = [...words.filter(Boolean), ...warningsOf(drawn)];
    const boxes = piecesOf(window).map(([piece, when]) =>
      el(
        "button",
        {
          type: "button",
          class: ["turn", piece, kind, !drawn.is_placed && "unplaced"].filter(Boolean).join(" "),
          style: when + along(quay, drawn) + colours,
          value: drawn.row,
          tabindex: (piece === "ran-on" || !drawn.row) && -1,
          title: told.join("\n"),
          "aria-label": told.join("; "),
        },
        el("b", {}, window.service),
        el("span", {}, spanWords(window)),
        el("span", {}, sizeWords(window)),
        piece !== "runs-on" && el("i", { class: "handle" }),
      ),
    );
    this.lanes.get(quay.id).append(...boxes);
    return boxes;
  }
}
