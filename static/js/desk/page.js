// The page of a draft.

import { byId, el, fill } from "../dom.js";
import { toMinute } from "../plan/clock.js";
import { faultLine } from "../plan/details.js";
import { count } from "../plan/words.js";
import { Workspace } from "../plan/workspace.js";
import { addTools } from "../tools/index.js";
import { keepCallPanel } from "./call-form.js";
import { Draft } from "./draft.js";
import { allowDragging } from "./dragging.js";
import { allowKeyboard } from "./keyboard.js";
import { Mover } from "./moving.js";
import { allowPublishing } from "./publishing.js";

const POINTING_MS = 3000;

const workspace = new Workspace();
const { chart, given, scene } = workspace;

function showState() {
  const { violations, last_change, saved_at, saved_by } = workspace.review;
  byId("saved").textContent = `Saved ${scene.clock.full(toMinute(saved_at))} by ${saved_by}`;
  byId("last-change").textContent = last_change;
  byId("valid").hidden = violations.length > 0;
  byId("faults").hidden = violations.length === 0;
  byId("fault-count").textContent = count(violations.length, "broken rule");
  const links = violations.map(({ calls, message }) => workspace.linkTo(calls[0], message));
  fill(byId("fault-list"), links.map(faultLine));
}

function showButtons() {
  const { can_undo, can_redo, violations, pins, alternative, what_if } = workspace.review;
  byId("alternative").hidden = !alternative;
  fill(byId("alternative-words"), alternative);
  byId("undo").disabled = !can_undo;
  byId("redo").disabled = !can_redo;
  const obstacle = what_if ? "A what-if" : violations.length ? "A plan that breaks a rule" : "";
  byId("publish").disabled = Boolean(obstacle);
  byId("publish").title = obstacle && `${obstacle} cannot be published`;
  fill(byId("pin-count"), el("b", {}, count(Object.keys(pins).length, "call")), " pinned.");
}

function pointOutChanges() {
  const ring = { boxShadow: ["0 0 0 5px #f4c063", "0 0 0 5px #f4c063", "0 0 0 0 #f4c06300"] };
  const boxes = workspace.review.changed.map((id) => chart.box(id)).filter(Boolean);
  for (const box of boxes) box.animate(ring, POINTING_MS);
  boxes[0]?.scrollIntoView({ block: "nearest", inline: "nearest", behavior: "smooth" });
}

async function repair(draft, spread) {
  await draft.change("repair", () => ({ spread }));
  pointOutChanges();
}

function onPress(id, action) {
  byId(id).addEventListener("click", async ({ currentTarget: button }) => {
    button.setAttribute("aria-busy", "true");
    await action();
    button.removeAttribute("aria-busy");
  });
}

function allowEditing() {
  const draft = new Draft(workspace);
  const mover = new Mover(workspace, draft);
  allowDragging(chart, mover);
  allowKeyboard(chart, mover, draft);
  onPress("undo", () => draft.change("undo"));
  onPress("redo", () => draft.change("redo"));
  onPress("repair", () => repair(draft, false));
  onPress("spread", () => {
    // At once, so that a second click cannot undo a second step.
    byId("alternative").hidden = true;
    draft.change("undo");
    return repair(draft, true);
  });
  allowPublishing(workspace);
  workspace.addEventListener("plan", showButtons);
  return draft;
}

const openTab = addTools(workspace);
keepCallPanel(workspace, byId("publish") && allowEditing());
chart.layer.addEventListener(
  "keydown",
  ({ key }) => key === "Enter" && openTab("call-panel"),
  true,
);
workspace.addEventListener("plan", showState);
workspace.show(given.review, { url: given.url, title: given.title });
