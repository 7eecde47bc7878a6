// One floating card, kept beside what it describes and inside the window.

import { el, fill } from "../dom.js";

const GAP = 10;
const card = el("div", { class: "tooltip", role: "tooltip", hidden: true });
document.body.append(card);

export function showTooltip(target, ...content) {
  fill(card, content).hidden = false;
  const { left, right, top } = target.getBoundingClientRect();
  const fitsRight = right + GAP + card.offsetWidth < innerWidth;
  card.style.left = `${Math.max(GAP, fitsRight ? right + GAP : left - GAP - card.offsetWidth)}px`;
  card.style.top = `${Math.max(GAP, Math.min(top, innerHeight - card.offsetHeight - GAP))}px`;
}

export function hideTooltip() {
  card.hidden = true;
}

addEventListener("scroll", hideTooltip, true);
addEventListener("keydown", ({ key }) => key === "Escape" && hideTooltip());
