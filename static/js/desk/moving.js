// Holding a call at a place not yet saved, then saving it: for pointer and keyboard alike.

import { showTooltip } from "../chart/tooltip.js";
import { el, toast } from "../dom.js";
import { toIso } from "../plan/clock.js";
import { bollardWords } from "../plan/bollards.js";
import { placeOf } from "../plan/words.js";

const nearest = (value, step) => Math.round(value / step) * step;

export function isMovable({ call }) {
  if (call.status === "alongside")
    toast(`${call.vessel} is already alongside, and cannot be moved.`, "warning");
  return call.status !== "alongside";
}

/** The stay with its low end as near to `metres` of the quay as the grid or the berths allow. */
export function placedAt({ rules }, stay, quay, metres) {
  const [hull, margin] = [stay.call.hull, stay.endMargin];
  const at = (from, berth) => ({ ...stay, quay: quay.id, berth, from, to: from + hull });
  if (quay.layout === "discrete") {
    const distance = (berth) => Math.abs(berth.from_m - metres);
    const berth = quay.berths.reduce((best, each) =>
      distance(each) < distance(best) ? each : best,
    );
    return at(berth.from_m, berth.id);
  }
  const step = rules.position_step_m;
  const [lowest, highest] = [
    Math.ceil(margin / step) * step,
    Math.floor((quay.length_m - hull - margin) / step) * step,
  ];
  return at(Math.max(lowest, Math.min(nearest(metres, step), highest)), null);
}

/** The stay's box, slid to the grid time nearest to `time`. The server says when it truly ends. */
export function timedAt({ rules, start: origin }, stay, time) {
  const start = origin + Math.max(0, nearest(time - origin, rules.time_step_min));
  return { ...stay, start, end: start + stay.end - stay.start };
}

export class Mover {
  /** The stay as the planner is now holding it. */
  held = null;

  constructor({ chart, scene }, draft) {
    Object.assign(this, { chart, scene, draft });
    chart.addEventListener("draw", () => this.held && this.hold(this.held));
  }

  hold(stay) {
    this.held = stay;
    const box = this.chart.box(stay.id);
    if (!box || !this.chart.frame.laneOf(stay.quay)) return;
    box.classList.add("dragging");
    box.style.cssText += this.chart.frame.box(stay);
    const place = [placeOf(stay), bollardWords(this.scene, stay)].map((words) => el("div", {}, words));
    showTooltip(box, el("b", {}, this.scene.clock.full(stay.start)), ...place);
  }

  cancel() {
    this.held = null;
    this.chart.draw();
  }

  async drop() {
    const { held } = this;
    if (!held) return;
    const saved = this.chart.stay(held.id);
    const isDiscrete = this.scene.quayOf(held.quay).layout === "discrete";
    const place = isDiscrete ? { berth: held.berth } : { position_m: held.from };
    const isMoved = ["quay", "from", "start"].some((part) => held[part] !== saved[part]);
    if (isMoved)
      await this.draft.change("moves", () => ({
        call: held.id,
        quay: held.quay,
        ...place,
        berth_at: toIso(held.start),
      }));
    if (this.held === held) this.cancel();
  }
}
