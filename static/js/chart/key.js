// The key under the chart. It lists only what is drawn, and pressing a line picks out its calls.

import { el, fill } from "../dom.js";
import { mainStays } from "../plan/periods.js";
import { count } from "../plan/words.js";
import { SIGNS, sign, signsOf } from "./boxes.js";
import { colourStyle } from "./colours.js";

const swatch = (kind) => el("i", { class: `swatch ${kind}` });

function symbols({ scene, stays, marks, frame, layer }) {
  const signs = new Set(stays.flatMap((stay) => signsOf(stay, marks)));
  const entries = [
    layer.querySelector(".call.fact") && [swatch("happened"), "Has berthed"],
    layer.querySelector(".bow") && [swatch("heading"), "Bow"],
    layer.querySelector(".wait") && [swatch("waiting"), "Wait since ETA"],
    scene.closures.some((closure) => frame.shows(closure)) && [swatch("closed"), "Closed"],
    layer.querySelector(".occupied") && [swatch("taken"), "Occupied"],
    layer.querySelector(".pause:not(.stoppage)") && [swatch("resting"), "Break or no shift"],
    layer.querySelector(".pause.stoppage") && [swatch("stopped"), "Stoppage"],
    signs.has("deep") && [swatch("window"), "Tide window"],
    scene.hasGangs && [swatch("at-work"), "Gangs at work"],
    scene.terminal.shifts.length > 0 && [swatch("ordered"), "Ordered"],
    scene.gangsAvailable.length > 0 && [swatch("available"), "Available"],
    marks.outlines?.size > 0 && [swatch("other"), marks.facts ? "Planned there" : "Other plan"],
    ...Object.keys(SIGNS).map((name) => signs.has(name) && [sign(name), SIGNS[name]]),
  ];
  return entries.filter(Boolean).map((entry) => el("span", {}, entry));
}

/** The chart opens on the bulk of the plan, so calls far from it are pointed out. */
function strays(chart) {
  const { stays, scene, period } = chart;
  const main = mainStays(stays);
  const [first, last] = [stays.indexOf(main[0]), stays.indexOf(main.at(-1))];
  const link = (far, nearest, way) =>
    far > 0 &&
    el(
      "button",
      { type: "button", class: "stray", onclick: () => chart.reveal(nearest.id) },
      `${count(far, "call")} much ${way}: ${scene.clock.date(nearest.start)}`,
    );
  const later = stays.length - last - 1;
  return !period && [link(first, stays[first - 1], "earlier"), link(later, stays[last + 1], "later")];
}

export function keepKey(node, chart) {
  let pickedOut = null;

  function fadeOthers() {
    for (const box of chart.layer.querySelectorAll(".call, .wait")) {
      box.classList.toggle(
        "faded",
        pickedOut !== null && chart.stay(box.dataset.call ?? box.dataset.of).call.line !== pickedOut,
      );
    }
    for (const button of buttons) button.setAttribute("aria-pressed", button.value === pickedOut);
  }

  const buttons = [...chart.scene.colours.keys()].map((line) => {
    const onclick = () => {
      pickedOut = pickedOut === line ? null : line;
      fadeOthers();
    };
    const attributes = {
      type: "button",
      value: line,
      title: "Pick out this line's calls",
      onclick,
    };
    return el("button", { ...attributes, style: colourStyle(chart.scene, line) }, swatch(""), line);
  });

  chart.addEventListener("draw", () => {
    fill(node, strays(chart), symbols(chart), buttons);
    fadeOthers();
  });
}
