// Behaviour that markup alone asks for, on any page.

import { api } from "./api.js";
import { byId } from "./dom.js";

const WORKER_POLL_MS = 3000;

/** A worker that is just starting gets one poll's grace, so that the notice does not flash. */
async function watchWorkers(wasAbsent) {
  const health = await api("GET", "/healthz").catch(() => null);
  const isAbsent = health?.workers === "absent";
  byId("no-worker").hidden = !(isAbsent && wasAbsent);
  if (isAbsent) setTimeout(watchWorkers, WORKER_POLL_MS, true);
}

if (byId("no-worker")) watchWorkers(false);

document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-back]")) history.back();
  const dialog = byId(target.closest("[data-open]")?.dataset.open);
  dialog?.showModal();
  dialog?.dispatchEvent(new Event("open"));
  target.closest("[data-close]")?.closest("dialog").close();
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!menu.contains(target) || target.closest("a, button")) menu.open = false;
  }
});

document.addEventListener("keydown", ({ key, target }) => {
  const menu = key === "Escape" && target.closest("details.menu[open]");
  if (!menu) return;
  menu.open = false;
  menu.querySelector("summary").focus();
});
