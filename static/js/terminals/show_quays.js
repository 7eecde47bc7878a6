// Draws every element that carries its quays in a data attribute.

import { drawQuays } from "./drawing.js";

function drawAll() {
  for (const container of document.querySelectorAll("[data-quays]")) {
    drawQuays(container, JSON.parse(container.dataset.quays));
  }
}

drawAll();
addEventListener("resize", drawAll);
