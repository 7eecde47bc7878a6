// The plan on show, and what the tools beside it have added to its chart.

import { allowWindows } from "../chart/windows.js";
import { readData } from "../dom.js";
import { linkButton } from "./details.js";
import { PlanPanel } from "./panel.js";
import { allowPrinting } from "./printing.js";
import { readScene } from "./scene.js";

/** Fires "plan" whenever another plan, or a new state of the plan, is shown. */
export class Workspace extends EventTarget {
  /** Resolves once every change made so far has been saved or refused. */
  settled = Promise.resolve();
  #marks = {};
  #compared = null;

  constructor() {
    super();
    this.given = readData("plan");
    this.scene = readScene(this.given.scene);
    this.panel = new PlanPanel(this.scene, this.given.objectives);
    this.chart = this.panel.chart;
    allowPrinting(this);
    allowWindows(this.chart);
  }

  /** `url` is the plan's address in the API; `reference` is what its figures stand against. */
  show(review, { url = this.url, title = this.title, reference = this.given.reference } = {}) {
    Object.assign(this, { review, url, title, reference });
    // Risks belong to the plan that was tested.
    delete this.#marks.risks;
    this.#linkExports();
    this.#refresh();
    this.dispatchEvent(new Event("plan"));
  }

  /** Words that show a call on the chart when pressed. */
  linkTo(id, words) {
    return linkButton(words, () => this.panel.reveal(id));
  }

  compareWith(other, outlines) {
    this.#compared = other;
    this.mark({ outlines });
  }

  mark(marks) {
    Object.assign(this.#marks, marks);
    this.#refresh();
  }

  #linkExports() {
    const isValid = !this.review.violations.length;
    for (const link of document.querySelectorAll("[data-export]")) {
      link.title = isValid ? "" : "A plan that breaks a rule cannot be exported";
      if (isValid) link.href = this.url + link.dataset.export;
      else link.removeAttribute("href");
    }
  }

  #refresh() {
    this.panel.show(this.review, { against: this.#compared ?? this.reference, marks: this.#marks });
  }
}
