// Dragging a call in time and along the quays.

import { boxOf } from "../chart/browsing.js";
import { isMovable, placedAt, timedAt } from "./moving.js";

// A hand that means to move one way wobbles a little the other way.
const WOBBLE_PX = 5;
const EDGE_PX = 24;
const EDGE_SCROLL_PX = 10;

function dragged({ scene, frame }, stay, from, to) {
  const [across, along] = [to.across - from.across, to.along - from.along];
  let moved = stay;
  if (Math.abs(along) > WOBBLE_PX)
    moved = timedAt(scene, moved, stay.start + along / frame.perMinute);
  if (Math.abs(across) > WOBBLE_PX) {
    const lane = frame.laneNear(to.across);
    const lowEnd = frame.across(frame.laneOf(stay.quay), stay.from) + across;
    moved = placedAt(scene, moved, lane.quay, (lowEnd - lane.offset) / frame.perMetre);
  }
  return moved;
}

function scrollAtEdges({ node, frame }, event) {
  const { along } = frame.locate(event, node);
  const length = frame.isDown ? node.clientHeight : node.clientWidth;
  const way = along > length - EDGE_PX ? 1 : along < frame.sizes.ruler ? -1 : 0;
  node[frame.isDown ? "scrollTop" : "scrollLeft"] += way * EDGE_SCROLL_PX;
}

function follow(chart, mover, pressed) {
  const stay = chart.stay(boxOf(pressed).dataset.call);
  const from = chart.frame.locate(pressed, chart.sheet);
  const listening = new AbortController();
  const listen = (type, handler) => addEventListener(type, handler, { signal: listening.signal });
  let isDragging = false;

  const end = (finish) => {
    listening.abort();
    if (isDragging) finish.call(mover);
  };
  listen("pointermove", (event) => {
    if (isDragging) scrollAtEdges(chart, event);
    const moved = dragged(chart, stay, from, chart.frame.locate(event, chart.sheet));
    if (moved === stay && !isDragging) return;
    isDragging ||= isMovable(stay);
    if (isDragging) mover.hold(moved);
    else listening.abort();
  });
  listen("pointerup", () => end(mover.drop));
  listen("pointercancel", () => end(mover.cancel));
  listen("keydown", ({ key }) => key === "Escape" && end(mover.cancel));
}

export function allowDragging(chart, mover) {
  chart.node.classList.add("editable");
  chart.layer.addEventListener(
    "pointerdown",
    (event) => event.button === 0 && boxOf(event) && follow(chart, mover, event),
  );
}
