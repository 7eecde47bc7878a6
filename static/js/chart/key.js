// The key under the chart. It lists only what is drawn, and pressing a line picks out its calls.

import { el, fill } from "../dom.js";
import { SIGNS, sign, signsOf } from "./boxes.js";
import { colourStyle } from "./colours.js";

const swatch = (kind) => el("i", { class: `swatch ${kind}` });

function symbols({ scene, stays, marks, frame }) {
  const signs = new Set(stays.flatMap((stay) => signsOf(stay, marks)));
  const entries = [
    stays.some((stay) => stay.isHeld) && [swatch("waiting"), "Wait since ETA"],
    scene.closures.some((closure) => frame.shows(closure)) && [swatch("closed"), "Closed"],
    signs.has("deep") && [swatch("window"), "Tide window"],
    marks.outlines?.length && [swatch("other"), "Other plan"],
    ...Object.keys(SIGNS).map((name) => signs.has(name) && [sign(name), SIGNS[name]]),
  ];
  return entries.filter(Boolean).map((entry) => el("span", {}, entry));
}

export function keepKey(node, chart) {
  let pickedOut = null;

  function fadeOthers() {
    const lines = new Map(chart.stays.map((stay) => [stay.id, stay.call.line]));
    for (const box of chart.layer.querySelectorAll(".call, .wait")) {
      box.classList.toggle(
        "faded",
        pickedOut !== null && lines.get(box.dataset.call ?? box.dataset.of) !== pickedOut,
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
    fill(node, symbols(chart), buttons);
    fadeOthers();
  });
}
