// The panel that shows one plan: headline figures, the charts, the calls, gangs and figures.

import { BerthChart } from "../chart/berth-chart.js";
import { allowBrowsing } from "../chart/browsing.js";
import { drawCranes } from "../chart/crane-chart.js";
import { keepKey } from "../chart/key.js";
import { onResize } from "../chart/plotly.js";
import { byId, fill } from "../dom.js";
import { setUpTabs } from "../tabs.js";
import { callsTable } from "./calls-table.js";
import { figureTables, headline } from "./figures.js";
import { showGangOrder } from "./gang-order.js";
import { readGangs, readStays } from "./scene.js";

const ZOOM_STEP = 1.5;
const DIRECTION_KEY = "quayline.time-direction";

function wireControls(chart) {
  const turn = (direction) => {
    for (const button of byId("direction").children)
      button.setAttribute("aria-pressed", button.value === direction);
    localStorage.setItem(DIRECTION_KEY, direction);
    chart.turn(direction === "down");
  };
  turn(localStorage.getItem(DIRECTION_KEY) ?? "down");
  for (const button of byId("direction").children)
    button.addEventListener("click", () => turn(button.value));
  byId("zoom-in").addEventListener("click", () => chart.zoom(ZOOM_STEP));
  byId("zoom-out").addEventListener("click", () => chart.zoom(1 / ZOOM_STEP));
  byId("zoom-fit").addEventListener("click", () => chart.fit());
  byId("quay-shown").addEventListener("change", ({ target }) => chart.showQuay(target.value));
  chart.addEventListener("draw", () => (byId("quay-shown").value = chart.quayId));
}

/** What has happened to a call is drawn in place of what was planned for it. */
function withFacts(stays, facts) {
  if (!facts) return stays;
  const unchanged = stays.filter(({ id }) => !facts.has(id));
  return [...unchanged, ...facts.values()].sort((one, other) => one.start - other.start);
}

export class PlanPanel {
  #shown = null;
  #view = "chart-view";

  /** `objectives` are those to put first among the figures. */
  constructor(scene, objectives) {
    Object.assign(this, { scene, objectives, chart: new BerthChart(byId("berth-chart"), scene) });
    this.table = callsTable(byId("calls-view"), scene, (id) => this.reveal(id));
    this.open = setUpTabs(byId("plan-tabs"));
    allowBrowsing(this.chart);
    keepKey(byId("chart-key"), this.chart);
    wireControls(this.chart);
    byId("plan-tabs").addEventListener("change", ({ detail }) => {
      this.#view = detail;
      byId("chart-controls").hidden = detail !== "chart-view";
      this.#drawView();
    });
    onResize(byId("cranes-view"), () => this.#drawView());
  }

  /** `against` is another review, with a `name`, to set the figures beside. */
  show(review, { against = null, marks = {} } = {}) {
    this.#shown = { review, against };
    this.planned = readStays(this.scene, review);
    Object.assign(this.chart, { stays: withFacts(this.planned, marks.facts), gangs: readGangs(review), marks });
    fill(byId("headline"), headline(this.objectives, review, against));
    this.#drawView();
  }

  reveal(id) {
    this.open("chart-view");
    this.chart.reveal(id);
  }

  #drawView() {
    if (!this.#shown) return;
    const { review, against } = this.#shown;
    const draw = {
      "chart-view": () => this.chart.draw(),
      "cranes-view": () => drawCranes(this.scene, review.cranes, this.planned),
      "calls-view": () => this.table.show(this.planned),
      "gangs-view": () =>
        showGangOrder(byId("gangs-view"), this.scene, review.gang_order, (id) => this.reveal(id)),
      "figures-view": () => fill(byId("figures-view"), figureTables(this.scene, review, against)),
    };
    draw[this.#view]();
  }
}
