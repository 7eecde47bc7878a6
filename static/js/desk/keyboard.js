// Editing without a pointer: arrows move the call in focus, + and − change its cranes.

import { boxOf } from "../chart/browsing.js";
import { byId } from "../dom.js";
import { isMovable, placedAt, timedAt } from "./moving.js";

// A run of key presses is one change, and so one step to undo.
const PAUSE_MS = 350;
const MINUTES = { small: 15, large: 120 };
const METRES = { small: 10, large: 100 };
const ARROWS = { ArrowUp: [0, -1], ArrowDown: [0, 1], ArrowLeft: [-1, 0], ArrowRight: [1, 0] };
const CRANE_STEPS = { "+": 1, "=": 1, "-": -1 };

const onGrid = (amount, step) => Math.ceil(amount / step) * step;

/** The next place along the quay or, from its end, the near end of the next quay on show. */
function alongQuay({ scene, frame }, stay, way, size) {
  const quay = scene.quayOf(stay.quay);
  const beyond = quay.berths
    .map((berth) => berth.from_m)
    .filter((metres) => (metres - stay.from) * way > 0);
  const nextBerth = beyond.sort((one, other) => (one - other) * way)[0] ?? stay.from;
  const step = way * onGrid(METRES[size], scene.rules.position_step_m);
  const moved = placedAt(
    scene,
    stay,
    quay,
    quay.layout === "discrete" ? nextBerth : stay.from + step,
  );
  if (moved.from !== stay.from) return moved;
  const next = frame.quayLanes[frame.quayLanes.indexOf(frame.laneOf(stay.quay)) + way]?.quay;
  return next ? placedAt(scene, stay, next, way > 0 ? 0 : next.length_m) : stay;
}

function nudged(chart, stay, { key, shiftKey }) {
  const size = shiftKey ? "large" : "small";
  const [across, along] = chart.isDown ? ARROWS[key] : ARROWS[key].toReversed();
  if (across) return alongQuay(chart, stay, across, size);
  return timedAt(
    chart.scene,
    stay,
    stay.start + along * onGrid(MINUTES[size], chart.scene.rules.time_step_min),
  );
}

function undoOrRedo(event) {
  const isTyping = event.target.closest("input:not([type=checkbox]), textarea, dialog");
  if (isTyping || !(event.ctrlKey || event.metaKey)) return;
  const button = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key.toLowerCase()];
  if (!button) return;
  event.preventDefault();
  byId(button).click();
}

export function allowKeyboard(chart, mover, draft) {
  let pause = null;
  const drop = () => {
    if (pause === null) return;
    clearTimeout(pause);
    pause = null;
    mover.drop();
  };

  chart.layer.addEventListener("keydown", (event) => {
    const id = boxOf(event).dataset.call;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in ARROWS) {
      event.preventDefault();
      if (!isMovable(chart.stay(id))) return;
      mover.hold(nudged(chart, mover.held?.id === id ? mover.held : chart.stay(id), event));
      chart.box(id).scrollIntoView({ block: "nearest", inline: "nearest" });
      clearTimeout(pause);
      pause = setTimeout(drop, PAUSE_MS);
    } else if (event.key in CRANE_STEPS) {
      draft.change("moves", () => ({
        call: id,
        cranes: chart.stay(id).mostCranes + CRANE_STEPS[event.key],
      }));
    } else if (event.key === "Enter") {
      event.preventDefault();
      byId("call-form").elements.berth_at.focus();
    }
  });
  // Whatever the planner does next, the move so far is saved first.
  addEventListener("keydown", ({ key }) => !(key in ARROWS) && key !== "Shift" && drop(), true);
  addEventListener("pointerdown", drop, true);
  addEventListener("keydown", undoOrRedo);
}
