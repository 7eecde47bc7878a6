// The terminal's windows as the server has them, and every change to them.

import { api } from "../api.js";

const CHANGED_MEANWHILE =
  "Someone else has changed this meanwhile, so nothing was saved. " +
  "The chart now shows their version. Try again to make your change to it.";

/** Fires "change" when the windows have been read anew, and "choose" when another is chosen. */
export class WindowBook extends EventTarget {
  chosen = null;
  /** If set, takes back the last change. */
  undo = null;

  constructor(terminalId, week) {
    super();
    this.url = `/api/v1/terminals/${terminalId}/services`;
    this.weekUrl = `/terminals/${terminalId}/windows/week`;
    Object.assign(this, week);
  }

  find(row) {
    return this.windows.find((each) => each.row === row);
  }

  choose(row) {
    this.chosen = row;
    this.dispatchEvent(new Event("choose"));
  }

  async add(window) {
    const { row } = await this.#write("POST", "", window);
    const { tag } = this.find(row);
    this.#changed(() => this.#write("DELETE", `/${row}`, undefined, tag));
    return row;
  }

  /** `seen` is the window as it was when the planner began to change it. */
  async change(seen, window) {
    await this.#write("PUT", `/${seen.row}`, window, seen.tag);
    const { tag } = this.find(seen.row);
    this.#changed(() => this.#write("PUT", `/${seen.row}`, seen.window, tag));
  }

  async remove(seen) {
    await this.#write("DELETE", `/${seen.row}`, undefined, seen.tag);
    this.#changed(() => this.#write("POST", "", seen.window));
  }

  async replaceAll(windows) {
    const before = this.windows.map((each) => each.window);
    await this.#write("PUT", "", windows, this.tag);
    const { tag } = this;
    this.#changed(() => this.#write("PUT", "", before, tag));
  }

  #changed(takeBack) {
    this.undo =
      takeBack &&
      (async () => {
        this.undo = null;
        await takeBack();
        this.#changed(null);
      });
    this.dispatchEvent(new Event("change"));
  }

  async #write(method, path, body, tag) {
    try {
      const answer = await api(method, this.url + path, body, tag && { "If-Match": tag });
      await this.#read();
      return answer;
    } catch (error) {
      if (![404, 412].includes(error.status)) throw error;
      await this.#read();
      this.#changed(null);
      throw Object.assign(error, { message: CHANGED_MEANWHILE, isStale: true });
    }
  }

  async #read() {
    Object.assign(this, await api("GET", this.weekUrl));
  }
}
