// Tabs within a page. Each tab names its panel in aria-controls.

import { byId } from "./dom.js";

const STEPS = { ArrowLeft: -1, ArrowRight: 1 };

/** Gives a function that opens a panel by its id. The list fires "change" after each. */
export function setUpTabs(list) {
  const tabs = [...list.querySelectorAll("[role=tab]")];
  const panelOf = (tab) => tab.getAttribute("aria-controls");

  function open(id) {
    for (const tab of tabs) {
      const isOpen = panelOf(tab) === id;
      tab.setAttribute("aria-selected", isOpen);
      tab.tabIndex = isOpen ? 0 : -1;
      byId(panelOf(tab)).hidden = !isOpen;
    }
    list.dispatchEvent(new CustomEvent("change", { detail: id }));
  }

  tabs.forEach((tab, index) => {
    tab.addEventListener("click", () => open(panelOf(tab)));
    tab.addEventListener("keydown", ({ key }) => {
      if (!STEPS[key]) return;
      const next = tabs.at((index + STEPS[key]) % tabs.length);
      open(panelOf(next));
      next.focus();
    });
  });
  return open;
}
