// Moving and lengthening a window with the pointer.

import { guarded } from "../dom.js";
import { HOUR } from "../plan/clock.js";
import { dayAndTime, opensAt, WEEK } from "./week.js";

const SNAP_MINUTES = HOUR;
const SNAP_M = 5;
const CLICK_PX = 4;
// A drag that is nearly straight down leaves the place as it is, also if there is none.
const STRAIGHT_PX = 16;

const clamp = (value, low, high) => Math.max(Math.min(value, high), low);
export const snapped = (minutes) => Math.round(minutes / SNAP_MINUTES) * SNAP_MINUTES;

/** The window's fields for a hull near `low`, and where that is drawn. */
export function placeNear(quay, low, length, step) {
  const at = (from_m) => ({ quay: quay.id, from_m, to_m: from_m + length, is_placed: true });
  if (quay.layout === "discrete") {
    const away = (berth) => Math.abs(berth.from_m + berth.to_m - 2 * low - length);
    const berth = quay.berths.reduce((best, each) => (away(each) < away(best) ? each : best));
    return [{ quay: undefined, berth: berth.id, position_m: undefined }, at(berth.from_m)];
  }
  const grid = Math.ceil(SNAP_M / step) * step;
  const last = Math.floor((quay.length_m - length) / grid);
  const position_m = grid * clamp(Math.round(low / grid), 0, last);
  return [{ quay: quay.id, berth: undefined, position_m }, at(position_m)];
}

function dragged(chart, seen, down, event, step) {
  const [from, to] = [chart.locate(down), chart.locate(event)];
  const later = snapped(to.minute - from.minute);
  if (down.target.matches(".handle")) {
    const hours = clamp(seen.window.hours + later / HOUR, 1, WEEK / HOUR);
    return { ...seen, window: { ...seen.window, hours } };
  }
  const window = { ...seen.window, ...dayAndTime(opensAt(seen.window) + later) };
  if (Math.abs(event.clientX - down.clientX) < STRAIGHT_PX) return { ...seen, window };
  const low = to.metre - (from.metre - seen.from_m);
  const [place, drawn] = placeNear(to.quay, low, seen.to_m - seen.from_m, step);
  return { ...seen, ...drawn, window: { ...window, ...place } };
}

export function allowDragging(chart, book, step) {
  chart.node.addEventListener("pointerdown", (down) => {
    const seen = book.find(Number(down.target.closest(".turn")?.value));
    if (!seen || down.button !== 0) return;
    const listening = new AbortController();
    const on = (name, handler) => addEventListener(name, handler, { signal: listening.signal });
    let moved = null;

    function end() {
      listening.abort();
      chart.offer(null);
      for (const box of chart.boxes(seen.row)) box.classList.remove("lifted");
    }

    on("pointermove", (event) => {
      const distance = Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY);
      if (!moved && distance < CLICK_PX) return;
      moved = dragged(chart, seen, down, event, step);
      for (const box of chart.boxes(seen.row)) box.classList.add("lifted");
      chart.offer(moved);
    });
    on("pointercancel", end);
    on("keydown", ({ key }) => key === "Escape" && end());
    on(
      "pointerup",
      guarded(async () => {
        listening.abort();
        if (!moved) return;
        await book.change(seen, moved.window).finally(end);
        book.choose(seen.row);
      }),
    );
  });
}
