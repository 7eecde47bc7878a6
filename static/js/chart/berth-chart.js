// The time-quay chart: a sheet that scrolls through time under a ruler, with a box for each call.
// Only what is in or near the view is drawn, so a plan of years costs no more than one of a week.

import { el, fill } from "../dom.js";
import { HOUR } from "../plan/clock.js";
import { mainStays, spanOf } from "../plan/periods.js";
import { layerParts, waterBands } from "./boxes.js";
import { Frame, sizesFor } from "./frame.js";
import { onResize } from "./plotly.js";
import { rulerParts } from "./ruler.js";
import { drawSheet, timeLabels } from "./sheet.js";

const TAIL_MINUTES = 3 * HOUR;
const MOST_PAST_MINUTES = 18 * HOUR;
const NEARLY = 0.75;
const MOST_PX_A_MINUTE = 2;
// Well within what browsers can lay out to the pixel.
const LONGEST_SHEET_PX = 4_000_000;
const DRAWN_BEYOND_VIEW_PX = 1500;
const REDRAW_WITHIN_PX = 300;

/** Fires "draw" after each drawing, and "select" when the chosen call changes. */
export class BerthChart extends EventTarget {
  isDown = true;
  quayId = "";
  /** If set, { start, end } is drawn to fill the node exactly, as on paper. */
  period = null;
  /** May hold `occupied` quay and, by call, the `outlines` of another plan's stays and `risks`. */
  marks = {};
  gangs = { atWork: [], ordered: [] };
  selected = null;
  #stays = [];
  #byId = new Map();
  #perMinute = null;
  #lastSheet = null;

  constructor(node, scene) {
    super();
    Object.assign(this, { node, scene });
    this.ruler = el("div", { class: "ruler", "aria-hidden": "true" });
    this.figure = el("div", { "aria-hidden": "true" });
    this.times = el("div", { class: "layer", "aria-hidden": "true" });
    this.water = el("div", { class: "layer" });
    this.layer = el("div", {
      class: "layer",
      role: "group",
      "aria-label": "Calls, in order of berthing",
    });
    this.sheet = el("div", { class: "sheet" }, this.figure, this.times, this.water, this.layer);
    fill(node, this.ruler, this.sheet);
    onResize(node, () => this.draw());
    node.addEventListener("scroll", () => this.#followScroll());
  }

  get stays() {
    return this.#stays;
  }

  set stays(stays) {
    this.#stays = stays;
    this.#byId = new Map(stays.map((stay) => [stay.id, stay]));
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
    const time = this.frame.timeAt(this.#scrolled() + anchor);
    this.#perMinute = Math.min(this.#perMinute * factor, MOST_PX_A_MINUTE);
    this.draw(time - anchor / this.#perMinute);
  }

  stay(id) {
    return this.#byId.get(id);
  }

  box(id) {
    return this.layer.querySelector(`[data-call="${CSS.escape(id)}"]`);
  }

  select(id) {
    if (id === this.selected) return;
    this.selected = id;
    if (id === null || this.box(id)) this.#markSelected();
    else this.draw();
    this.dispatchEvent(new Event("select"));
  }

  /** Selects a call and brings it into view, with the keyboard on it. */
  reveal(id) {
    if (!this.frame?.laneOf(this.stay(id)?.quay)) this.showQuay("");
    const where = this.box(id) ? "nearest" : "center";
    this.select(id);
    this.box(id)?.focus({ preventScroll: true });
    this.box(id)?.scrollIntoView({ block: where, inline: where });
  }

  /** Brings out one call's wait, outline and tide windows. */
  emphasise(id = this.selected) {
    for (const part of this.layer.querySelectorAll("[data-of]"))
      part.classList.toggle("active", part.dataset.of === id);
    const stay = this.stay(id);
    fill(this.water, stay && waterBands(this.frame, stay));
  }

  /** Unless it is given a time to begin at, the view stays where it is. */
  draw(viewFrom) {
    if (!this.node.offsetWidth || !this.stays.length) return;
    const { scene, node } = this;
    const from = viewFrom ?? (this.frame && this.#viewFrom());
    node.classList.toggle("down", this.isDown);
    node.classList.toggle("across", !this.isDown);
    const frame = (this.frame = this.#newFrame());
    const hadFocus = this.layer.contains(document.activeElement);

    const { width, height } = frame.size();
    node.style.setProperty("--ruler", `${frame.sizes.ruler}px`);
    this.sheet.style.cssText = `width:${width}px;height:${height}px`;
    this.ruler.style.cssText = this.isDown ? `width:${width}px` : `height:${height}px`;
    this.#scrollTo(from ?? this.#firstView());
    const shown = this.stays.filter((stay) => frame.shows(stay));
    fill(this.ruler, rulerParts(scene, frame));
    fill(this.times, timeLabels(scene, frame));
    fill(this.layer, layerParts(this));
    this.#markSelected();
    if (hadFocus && this.selected) this.box(this.selected)?.focus({ preventScroll: true });
    this.dispatchEvent(new Event("draw"));
    this.#drawSheet(() => drawSheet(this.figure, scene, frame, shown, this.gangs));
  }

  /** The figure is the slow part, so of several drawings in one go only the last gets one. */
  #drawSheet(draw) {
    this.#lastSheet = draw;
    // Paper is laid out while the browser waits to print it.
    if (this.period) draw();
    else queueMicrotask(() => this.#lastSheet === draw && draw());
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
    return { breadth, length: length - sizesFor(this.isDown, this.scene).ruler };
  }

  #scrolled() {
    return this.frame.isDown ? this.node.scrollTop : this.node.scrollLeft;
  }

  /** At the very beginning, the view stays there even if the next plan begins earlier. */
  #viewFrom() {
    return this.#scrolled() > 0 ? this.frame.timeAt(this.#scrolled()) : -Infinity;
  }

  #scrollTo(time) {
    const { frame, node } = this;
    const wanted = Math.round(Math.max(0, frame.along(time)));
    // Setting it needlessly would cut short a scroll that is under way.
    if (Math.abs(wanted - this.#scrolled()) >= 1)
      node[frame.isDown ? "scrollTop" : "scrollLeft"] = wanted;
    const [first, last] = [this.#scrolled(), this.#scrolled() + this.#room().length];
    frame.drawBetween(first - DRAWN_BEYOND_VIEW_PX, last + DRAWN_BEYOND_VIEW_PX);
  }

  #followScroll() {
    const { frame } = this;
    if (!frame) return;
    const first = Math.max(0, this.#scrolled() - REDRAW_WITHIN_PX);
    const last = Math.min(frame.length, this.#scrolled() + this.#room().length + REDRAW_WITHIN_PX);
    if (first < frame.along(frame.drawn.start) - 1 || last > frame.along(frame.drawn.end) + 1)
      this.draw();
  }

  /** From the midnight before some stays until a little after them. */
  #around(stays) {
    const { start, end } = spanOf(this.scene, stays);
    return { start: this.scene.clock.midnightBefore(start), end: end + TAIL_MINUTES };
  }

  #firstView() {
    const { start } = this.period ?? this.#around(mainStays(this.stays));
    // A ship that has long lain alongside must not push the plan out of view.
    const from = this.period ? start : Math.max(start, this.scene.start - MOST_PAST_MINUTES);
    return from - this.frame.sizes.lead / this.#perMinute;
  }

  #scaleToFit({ start, end }) {
    return (this.#room().length - sizesFor(this.isDown, this.scene).lead) / (end - start);
  }

  /** The bulk of the plan at once if that is nearly legible; else room for a label on most stays. */
  #usualScale() {
    const fitting = this.#scaleToFit(this.#around(mainStays(this.stays)));
    const lengths = this.stays
      .map((stay) => stay.end - stay.start)
      .sort((one, other) => one - other);
    const short = Math.max(lengths[Math.floor(lengths.length / 5)], HOUR);
    const legible = sizesFor(this.isDown, this.scene).stay / short;
    return fitting >= NEARLY * legible ? fitting : legible;
  }

  #newFrame() {
    const { period, isDown } = this;
    const { outlines, occupied = [] } = this.marks;
    const span = period
      ? { start: period.start, end: period.end + TAIL_MINUTES }
      : this.#around([...this.stays, ...(outlines?.values() ?? []), ...occupied]);
    const fitting = this.#scaleToFit(span);
    const wanted = period ? fitting : (this.#perMinute ?? this.#usualScale());
    const perMinute = Math.min(Math.max(wanted, fitting), LONGEST_SHEET_PX / (span.end - span.start));
    this.#perMinute = perMinute;
    return new Frame(this.scene, {
      quays: this.scene.quays.filter((quay) => !this.quayId || quay.id === this.quayId),
      isDown,
      start: span.start - sizesFor(isDown, this.scene).lead / perMinute,
      end: span.end,
      perMinute,
      breadth: this.#room().breadth,
      mayOverflow: !period,
    });
  }
}
