// A draft on the server. Changes go one at a time, each naming the revision that it builds on.

import { api } from "../api.js";
import { byId, guarded, toast } from "../dom.js";

const CONFLICT = 409;

export class Draft {
  #waiting = 0;

  constructor(workspace) {
    this.workspace = workspace;
    byId("load-latest").addEventListener(
      "click",
      guarded(() => this.#loadLatest()),
    );
    addEventListener("focus", () => this.#lookForOthers());
    addEventListener("beforeunload", (event) => this.#waiting && event.preventDefault());
  }

  /** `describe` gives the request when its turn comes, so that it sees the changes before it. */
  send(route, describe = () => ({})) {
    const { workspace } = this;
    this.#waiting += 1;
    byId("saved").textContent = "Saving…";
    const sent = workspace.settled.then(() => this.#post(route, describe()));
    workspace.settled = sent.catch(() => {}).then(() => (this.#waiting -= 1));
    return sent;
  }

  /** As `send`, but a refusal is shown to the planner rather than thrown. */
  change(route, describe) {
    return this.send(route, describe).catch(
      (error) => error.status !== CONFLICT && toast(error.message, "error"),
    );
  }

  async #post(route, request) {
    const { workspace } = this;
    try {
      workspace.show(
        await api("POST", `${workspace.url}/${route}`, {
          revision: workspace.review.revision,
          ...request,
        }),
      );
    } catch (error) {
      byId("saved").textContent = "The last change was not saved.";
      if (error.status === CONFLICT) this.#warn(error.message);
      throw error;
    }
  }

  #warn(message) {
    byId("conflict-reason").textContent = message;
    byId("conflict").hidden = false;
  }

  async #lookForOthers() {
    const latest = await api("GET", this.workspace.url).catch(() => null);
    await this.workspace.settled;
    if (byId("conflict").hidden && latest?.revision > this.workspace.review.revision)
      this.#warn(`This draft has since been changed by ${latest.saved_by}.`);
  }

  async #loadLatest() {
    this.workspace.show(await api("GET", this.workspace.url));
    byId("conflict").hidden = true;
  }
}
