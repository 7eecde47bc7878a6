// The time-quay chart: a sheet that scrolls through time under a ruler, with a box for each call.

import { el, fill } from "../dom.js";
import { HOUR } from "../plan/clock.js";
import { layerParts, waterBands } from "./boxes.js";
import { Frame, sizesFor } from "./frame.js";
import { onResize } from "./plotly.js";
import { rulerParts } from "./ruler.js";
import { drawSheet } from "./sheet.js";

const TAIL_MINUTES = 3 * HOUR;
const NEARLY = 0.75;
const MOST_PX_A_MINUTE = 2;
const LONGEST_SHEET_PX = 200_000;

/** Fires "draw" after each drawing, and "select" when the chosen call changes. */
export class BerthChart extends EventTarget {
  isDown = true;
  quayId = "";
  /** If set, { start, end } is drawn to fill the node exactly, as on paper. */
  period = null;
  stays = [];
  /** May hold `outlines`, the stays of another plan, and `risks` by call. */
  marks = {};
  selected = null;
  #perMinute = null;

  constructor(node, scene) {
    super();
    Object.assign(this, { node, scene });
    this.ruler = el("div", { class: "ruler", "aria-hidden": "true" });
    this.figure = el("div", { "aria-hidden": "true" });
    this.water = el("div", { class: "layer" });
    this.layer = el("div", {
      class: "layer",
      role: "group",
      "aria-label": "Calls, in order of berthing",
    });
    this.sheet = el("div", { class: "sheet" }, this.figure, this.water, this.layer);
    fill(node, this.ruler, this.sheet);
    onResize(node, () => this.draw());
  }

  turn(isDown) {
    this.isDown = isDown;
    this.#perMinute = null;
    this.draw();
  }

  showQuay(quayId) {
    this.quayId = quayId;
    this.draw();
  }

  fit() {
    this.#perMinute = 0;
    this.draw();
  }

  /** Keeps the time that lies `anchor` pixels into the view where it is. */
  zoom(factor, anchor = this.#room().length / 2) {
    const scroll = this.isDown ? "scrollTop" : "scrollLeft";
    const minutes = (this.node[scroll] + anchor) / this.#perMinute;
    this.#perMinute = Math.min(this.#perMinute * factor, MOST_PX_A_MINUTE);
    this.draw();
    this.node[scroll] = minutes * this.#perMinute - anchor;
  }

  stay(id) {
    return this.stays.find((stay) => stay.id === id);
  }

  box(id) {
    return this.layer.querySelector(`[data-call="${CSS.escape(id)}"]`);
  }

  select(id) {
    if (id === this.selected) return;
    this.selected = id;
    this.#markSelected();
    this.dispatchEvent(new Event("select"));
  }

  /** Selects a call and brings it into view, with the keyboard on it. */
  reveal(id) {
    if (!this.box(id)) this.showQuay("");
    this.select(id);
    this.box(id)?.focus();
  }

  /** Brings out one call's wait, outline and tide windows. */
  emphasise(id = this.selected) {
    for (const part of this.layer.querySelectorAll("[data-of]"))
      part.classList.toggle("active", part.dataset.of === id);
    const stay = this.stay(id);
    fill(this.water, stay && waterBands(this.frame, stay));
  }

  draw() {
    if (!this.node.offsetWidth || !this.stays.length) return;
    const { scene, node } = this;
    node.classList.toggle("down", this.isDown);
    node.classList.toggle("across", !this.isDown);
    const frame = (this.frame = this.#newFrame());
    const shown = this.stays.filter((stay) => frame.shows(stay));
    const hadFocus = this.layer.contains(document.activeElement);

    const { width, height } = frame.size;
    node.style.setProperty("--ruler", `${frame.sizes.ruler}px`);
    this.sheet.style.cssText = `width:${width}px;height:${height}px`;
    this.ruler.style.cssText = this.isDown ? `width:${width}px` : `height:${height}px`;
    fill(this.ruler, rulerParts(scene, frame));
    fill(this.layer, layerParts(scene, frame, shown, this.marks));
    this.#markSelected();
    if (hadFocus && this.selected) this.box(this.selected)?.focus({ preventScroll: true });
    this.dispatchEvent(new Event("draw"));
    drawSheet(this.figure, scene, frame, shown);
  }

  /** The chart is one stop for the Tab key: the chosen call, or else the first. */
  #markSelected() {
    const boxes = [...this.layer.querySelectorAll(".call")];
    const chosen = boxes.find((box) => box.dataset.call === this.selected);
    for (const box of boxes) {
      box.setAttribute("aria-current", box === chosen);
      box.tabIndex = box === (chosen ?? boxes[0]) ? 0 : -1;
    }
    this.emphasise();
  }

  #room() {
    const { clientWidth, clientHeight } = this.node;
    const [breadth, length] = this.isDown
      ? [clientWidth, clientHeight]
      : [clientHeight, clientWidth];
    return { breadth, length: length - sizesFor(this.isDown).ruler };
  }

  #span() {
    const stays = [...this.stays, ...(this.marks.outlines ?? [])];
    const first = Math.min(
      ...this.stays.map((stay) => Math.min(stay.start, Math.max(stay.call.eta, this.scene.start))),
    );
    return {
      start: this.scene.clock.midnightBefore(first),
      end: Math.max(...stays.map((stay) => stay.end)),
    };
  }

  /** The whole plan if that is nearly legible; else room for a label on most stays. */
  #usualScale(fitting) {
    const lengths = this.stays
      .map((stay) => stay.end - stay.start)
      .sort((one, other) => one - other);
    const short = Math.max(lengths[Math.floor(lengths.length / 5)], HOUR);
    const legible = sizesFor(this.isDown).stay / short;
    return fitting >= NEARLY * legible ? fitting : legible;
  }

  #newFrame() {
    const { breadth, length } = this.#room();
    const span = this.period ?? this.#span();
    const [start, end] = [span.start - sizesFor(this.isDown).leadMinutes, span.end + TAIL_MINUTES];
    const fitting = length / (end - start);
    const wanted = this.period ? fitting : (this.#perMinute ?? this.#usualScale(fitting));
    const perMinute = (this.#perMinute = Math.min(
      Math.max(wanted, fitting),
      LONGEST_SHEET_PX / (end - start),
    ));
    const quays = this.scene.quays.filter((quay) => !this.quayId || quay.id === this.quayId);
    return new Frame(this.scene, {
      quays,
      isDown: this.isDown,
      start,
      end,
      perMinute,
      breadth,
      mayOverflow: !this.period,
    });
  }
}
