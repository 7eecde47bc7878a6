// Reading the chart: details on hover and focus, choosing a call, and zooming with the wheel.

import { byId } from "../dom.js";
import { callDetails } from "../plan/details.js";
import { hideTooltip, showTooltip } from "./tooltip.js";

const WHEEL_PX_TO_DOUBLE = 300;
const STEPS = { n: 1, p: -1, PageDown: 1, PageUp: -1 };
const ARROW_STEPS = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 };

export const boxOf = (event) => event.target.closest(".call");

function describe(chart, box) {
  const stay = chart.stay(box.dataset.call);
  chart.emphasise(stay.id);
  // A card that repeats the side panel would only hide where the call is to be dragged.
  const panel = byId("call-facts") ?? byId("ship-facts");
  const isInPanel = stay.id === chart.selected && panel?.offsetParent;
  if (isInPanel) hideTooltip();
  else showTooltip(box, callDetails(chart.scene, stay, chart.marks));
}

function stepToNeighbour(chart, event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const step =
    STEPS[event.key] ?? (chart.node.classList.contains("editable") ? 0 : ARROW_STEPS[event.key]);
  if (!step) return;
  event.preventDefault();
  const stays = chart.stays.filter((stay) => chart.frame.laneOf(stay.quay));
  const next = stays[stays.indexOf(chart.stay(boxOf(event).dataset.call)) + step];
  if (!next) return;
  chart.reveal(next.id);
  // Scrolling to the call hides any tooltip, so this one waits for the frame after.
  requestAnimationFrame(() => chart.selected === next.id && describe(chart, chart.box(next.id)));
}

function zoomWithWheel(chart, event) {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  const anchor = chart.frame.locate(event, chart.node).along - chart.frame.sizes.ruler;
  chart.zoom(2 ** (-event.deltaY / WHEEL_PX_TO_DOUBLE), anchor);
}

export function allowBrowsing(chart) {
  const { layer, node } = chart;
  const leave = () => {
    hideTooltip();
    chart.emphasise();
  };
  const hover = (event) => boxOf(event) && !event.buttons && describe(chart, boxOf(event));
  const choose = (event) => boxOf(event) && chart.select(boxOf(event).dataset.call);
  layer.addEventListener("pointerover", hover);
  layer.addEventListener("click", hover);
  layer.addEventListener("pointerout", leave);
  layer.addEventListener("focusout", hideTooltip);
  layer.addEventListener("focusin", choose);
  layer.addEventListener("pointerdown", choose);
  layer.addEventListener("keydown", (event) => stepToNeighbour(chart, event));
  chart.figure.addEventListener("click", () => chart.select(null));
  chart.addEventListener("draw", hideTooltip);
  node.addEventListener("wheel", (event) => zoomWithWheel(chart, event), { passive: false });
}
