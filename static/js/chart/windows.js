// The terminal's weekly windows, behind the ships. Without any, nothing of this shows.

import { api } from "../api.js";
import { byId, el, fill, guarded } from "../dom.js";
import { toIso, toMinute } from "../plan/clock.js";
import { duration } from "../plan/words.js";
import { colourStyle } from "./colours.js";

const SHOWN_KEY = "quayline.windows-shown";

function punctualityWords({ punctuality, late_h }) {
  if (punctuality === "on_window") return "on window";
  if (punctuality === "extra") return "an extra ship";
  return `${duration(60 * Math.abs(late_h))} ${punctuality}`;
}

/** A window with no place of its own is drawn where its ship lies, if it has one. */
function placeOfTurn(chart, { stretch, calls }) {
  if (stretch) return { quay: stretch.quay, from: stretch.from_m, to: stretch.to_m };
  const own = calls.find(({ punctuality }) => punctuality !== "extra");
  const { quay, from, to } = chart.stay(own?.call) ?? {};
  return quay && { quay, from, to };
}

function turnBox(chart, turn) {
  const { scene, frame } = chart;
  const box = { ...placeOfTurn(chart, turn), start: turn.start, end: turn.end };
  if (!box.quay || !frame.shows(box)) return null;
  const ships = turn.calls.filter(({ call }) => chart.stay(call));
  const title = [
    `Window of ${turn.service}: ${scene.clock.period(turn.start, turn.end)}`,
    ...ships.map((ship) => `${chart.stay(ship.call).call.vessel}: ${punctualityWords(ship)}`),
  ];
  const attributes = {
    class: ships.some(({ call }) => call === chart.selected) ? "weekly active" : "weekly",
    style: frame.box(box) + colourStyle(scene, turn.line),
    title: title.join("\n"),
  };
  return el("div", attributes, turn.service);
}

export const allowWindows = guarded(async (chart) => {
  const button = byId("show-windows");
  if (!button) return;
  const query = new URLSearchParams({ since: toIso(chart.scene.start) });
  const given = await api("GET", `${button.dataset.url}?${query}`);
  if (!given.length) return;
  const turns = given.map((each) => ({
    ...each,
    start: toMinute(each.opens),
    end: toMinute(each.closes),
  }));
  const byCall = (turn) =>
    turn.calls.map((ship) => [
      ship.call,
      `${chart.scene.clock.period(turn.start, turn.end)} (${punctualityWords(ship)})`,
    ]);
  chart.scene.windowWords = new Map(turns.flatMap(byCall));
  const layer = el("div", { class: "layer", "aria-hidden": "true" });
  const inKey = el("span", {}, el("i", { class: "swatch weekly-window" }), "Weekly window");
  let isShown = localStorage.getItem(SHOWN_KEY) !== "false";

  function draw() {
    button.setAttribute("aria-pressed", isShown);
    fill(layer, isShown && chart.frame && turns.map((turn) => turnBox(chart, turn)));
    if (isShown) byId("chart-key").prepend(inKey);
    else inKey.remove();
  }

  button.addEventListener("click", () => {
    isShown = !isShown;
    localStorage.setItem(SHOWN_KEY, isShown);
    draw();
  });
  chart.addEventListener("draw", draw);
  chart.addEventListener("select", draw);
  chart.layer.before(layer);
  button.hidden = false;
  draw();
});
