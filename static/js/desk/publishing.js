// The dialog that publishes a draft. It asks a second time only if something would be lost.

import { api } from "../api.js";
import { byId, el, fill } from "../dom.js";
import { onSubmit } from "../forms.js";

function asItem(warning) {
  const [opening, ...details] = warning.split("\n");
  return el(
    "li",
    {},
    opening,
    el(
      "ul",
      { class: "small" },
      details.map((line) => el("li", {}, line)),
    ),
  );
}

export function allowPublishing(workspace) {
  const [form, notice] = [byId("publish-form"), byId("publish-warnings")];
  let shown = [];

  function show(warnings) {
    shown = warnings;
    notice.hidden = !warnings.length;
    fill(
      notice.querySelector("ul"),
      warnings.map((warning) => asItem(warning)),
    );
    form.querySelector(".primary").textContent = warnings.length
      ? "Publish all the same"
      : "Publish";
    // A second press of Enter must not agree to what nobody has read.
    if (warnings.length) form.querySelector("[data-close]").focus();
  }

  byId("publish-dialog").addEventListener("close", () => show([]));
  onSubmit(form, async (fields) => {
    await workspace.settled;
    try {
      const version = await api("POST", `${workspace.url}/versions`, {
        revision: workspace.review.revision,
        note: fields.get("note"),
        accepted_warnings: shown,
      });
      location.assign(`/versions/${version.id}`);
    } catch (error) {
      if (!error.answer?.warnings) throw error;
      show(error.answer.warnings);
    }
  });
}
