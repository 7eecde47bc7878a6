// The tools that work on any stored plan, be it a run's, a draft or a published version.

import { api } from "../api.js";
import { byId, guarded } from "../dom.js";
import { setUpTabs } from "../tabs.js";
import { allowComparing } from "./compare.js";
import { allowResolving, allowWhatIfs } from "./new-runs.js";
import { allowReplanning } from "./replan.js";
import { allowStressTest } from "./stress.js";

/** Gives a function that opens one of the side panel's tabs. */
export function addTools(workspace) {
  allowComparing(workspace);
  allowStressTest(workspace);
  // A viewer's page has none of the controls that store or solve.
  if (byId("resolve-form")) allowResolving(workspace);
  if (byId("what-if-form")) allowWhatIfs(workspace);
  if (byId("replan-form")) allowReplanning(workspace);
  byId("adjust")?.addEventListener(
    "click",
    guarded(async () => {
      const draft = await api("POST", `${workspace.url}/drafts`, {});
      location.assign(`/drafts/${draft.id}`);
    }),
  );
  const open = setUpTabs(byId("side-tabs"));
  // An update opens on what it would move.
  if (workspace.given.reasons) {
    byId("compare-panel").append(byId("compare-form"));
    workspace.addEventListener("plan", () => open("compare-panel"), { once: true });
  }
  return open;
}
