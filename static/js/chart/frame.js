// The chart's geometry. "Along" is the way time runs and "across" the way the quays lie,
// so that one drawing serves both time down and time to the right.

import { meets } from "../plan/periods.js";
import { dateWidth } from "./time-axis.js";

const LANE_GAP = 10;
// A chart that must fit, as on paper, needs its room for the quays.
const NARROW_SIDE = 42;
// Pixels. `hull` and `stay` are the least that have room for a label, and `lead` is the room
// before the first midnight for its date.
const SIZES = {
  down: { ruler: 44, timeLabels: dateWidth, tide: 58, cranes: 58, gangs: 58, hull: 30, stay: 25, lead: 12 },
  across: { ruler: 84, timeLabels: 22, tide: 46, cranes: 46, gangs: 46, hull: 16, stay: 44, lead: dateWidth / 2 },
};
const BOLLARD_ROW = { down: 15, across: 26 };

export function sizesFor(isDown, { quays }) {
  const way = isDown ? "down" : "across";
  const more = quays.some((quay) => quay.bollards.length) ? BOLLARD_ROW[way] : 0;
  return { ...SIZES[way], ruler: SIZES[way].ruler + more };
}

function sideLanes(scene, quays) {
  const kinds = [];
  if (scene.tide || scene.channelClosures.length) kinds.push("tide");
  if (quays.some((quay) => quay.cranes.length)) kinds.push("cranes");
  if (scene.hasGangs) kinds.push("gangs");
  return kinds;
}

export class Frame {
  /** Fills `breadth` pixels across or, with `mayOverflow`, more if hulls would be too thin. */
  constructor(scene, { quays, isDown, start, end, perMinute, breadth, mayOverflow }) {
    Object.assign(this, { isDown, start, end, perMinute, sizes: sizesFor(isDown, scene) });
    this.length = Math.round((end - start) * perMinute);
    /** The part of the sheet that has anything on it: the view, and some way to either side. */
    this.drawn = { start, end };

    const sizeOf = (kind) => (mayOverflow ? this.sizes[kind] : NARROW_SIDE);
    const sides = sideLanes(scene, quays).map((kind) => ({ kind, size: sizeOf(kind) }));
    const metres = quays.reduce((sum, quay) => sum + quay.length_m, 0);
    const taken = sides.reduce((sum, lane) => sum + lane.size, this.sizes.timeLabels);
    const room = breadth - taken - LANE_GAP * (quays.length + sides.length);
    const legible = mayOverflow
      ? Math.min(this.sizes.hull / scene.shortHull, (4 * room) / metres)
      : 0;
    this.perMetre = Math.max(room / metres, legible, 0.001);

    this.quayLanes = quays.map((quay) => ({
      kind: "quay",
      quay,
      size: quay.length_m * this.perMetre,
    }));
    this.lanes = [...this.quayLanes, ...sides];
    let offset = this.sizes.timeLabels;
    for (const lane of this.lanes) {
      lane.offset = offset;
      offset += lane.size + LANE_GAP;
    }
    this.breadth = Math.floor(offset);
  }

  /** The width and height of the sheet, or of so many pixels along it. */
  size(length = this.length) {
    const [width, height] = this.isDown ? [this.breadth, length] : [length, this.breadth];
    return { width, height };
  }

  /** Draws only between these pixels along. */
  drawBetween(first, last) {
    const within = (pixel) => Math.min(Math.max(Math.round(pixel), 0), this.length);
    this.drawn = { start: this.timeAt(within(first)), end: this.timeAt(within(last)) };
  }

  laneOf(quayId) {
    return this.quayLanes.find((lane) => lane.quay.id === quayId);
  }

  /** The quay that lies nearest to a pixel across. */
  laneNear(across) {
    const distance = (lane) => Math.max(lane.offset - across, across - lane.offset - lane.size);
    return this.quayLanes.reduce((best, lane) => (distance(lane) < distance(best) ? lane : best));
  }

  along(time) {
    return (time - this.start) * this.perMinute;
  }

  timeAt(along) {
    return this.start + along / this.perMinute;
  }

  across(lane, metres) {
    return lane.offset + metres * this.perMetre;
  }

  /** A pointer's place on the sheet. */
  locate({ clientX, clientY }, sheet) {
    const { left, top } = sheet.getBoundingClientRect();
    const [x, y] = [clientX - left, clientY - top];
    return this.isDown ? { across: x, along: y } : { across: y, along: x };
  }

  /** CSS that places an element by pixels across and along. */
  place(across, breadth, along, length) {
    const [left, width, top, height] = this.isDown
      ? [across, breadth, along, length]
      : [along, length, across, breadth];
    return `left:${left}px;width:${width}px;top:${top}px;height:${height}px;`;
  }

  /** CSS for a stretch of time, cut to the sheet, over some pixels across. */
  band(across, breadth, start, end) {
    const [first, last] = [Math.max(start, this.start), Math.min(end, this.end)];
    return this.place(
      across,
      breadth,
      this.along(first),
      Math.max(0, last - first) * this.perMinute,
    );
  }

  /** CSS for some metres of a quay over a stretch of time. */
  box({ quay, from, to, start, end }) {
    return this.band(this.across(this.laneOf(quay), from), (to - from) * this.perMetre, start, end);
  }

  /** Whether a period, at a `quay` if it has one, falls in the part that is drawn. */
  shows(period) {
    return meets(period, this.drawn) && (!period.quay || Boolean(this.laneOf(period.quay)));
  }
}
