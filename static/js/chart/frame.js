// The chart's geometry. "Along" is the way time runs and "across" the way the quays lie,
// so that one drawing serves both time down and time to the right.

const LANE_GAP = 10;
// Pixels, but for the lead. `hull` and `stay` are the least that have room for a label.
const SIZES = {
  down: { ruler: 44, timeLabels: 70, tide: 58, cranes: 58, hull: 30, stay: 25, leadMinutes: 180 },
  across: { ruler: 84, timeLabels: 22, tide: 46, cranes: 46, hull: 16, stay: 44, leadMinutes: 480 },
};

export const sizesFor = (isDown) => SIZES[isDown ? "down" : "across"];

function sideLanes(scene, quays) {
  const kinds = [];
  if (scene.tide || scene.channelClosures.length) kinds.push("tide");
  if (quays.some((quay) => quay.cranes.length)) kinds.push("cranes");
  return kinds;
}

export class Frame {
  /** Fills `breadth` pixels across or, with `mayOverflow`, more if hulls would be too thin. */
  constructor(scene, { quays, isDown, start, end, perMinute, breadth, mayOverflow }) {
    Object.assign(this, { isDown, start, end, perMinute, sizes: sizesFor(isDown) });
    this.length = Math.round((end - start) * perMinute);

    const sides = sideLanes(scene, quays).map((kind) => ({ kind, size: this.sizes[kind] }));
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

  get size() {
    const [width, height] = this.isDown ? [this.breadth, this.length] : [this.length, this.breadth];
    return { width, height };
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

  shows({ quay, start, end }) {
    return (!quay || Boolean(this.laneOf(quay))) && start < this.end && end >= this.start;
  }
}
