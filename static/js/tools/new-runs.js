// The dialogs that start a new run from the plan on show: re-solve and what if.

import { api } from "../api.js";
import { byId } from "../dom.js";
import { onSubmit } from "../forms.js";

/** Posts what `read` makes of the form to one of the plan's routes, then opens the new run. */
export function startsRun(workspace, form, route, read) {
  onSubmit(form, async (fields) => {
    await workspace.settled;
    const request = { seconds: Number(fields.get("seconds")), ...read(fields) };
    const run = await api("POST", `${workspace.url}/${route}`, request);
    location.assign(`/runs/${run.id}`);
  });
}

export function allowResolving(workspace) {
  startsRun(workspace, byId("resolve-form"), "resolves", (fields) => ({
    objectives: fields.getAll("objectives"),
  }));
}

function whatIf(form) {
  const changed = (name) => {
    const input = form.elements[name];
    return input?.value && Number(input.value) !== Number(input.defaultValue)
      ? Number(input.value)
      : undefined;
  };
  const more = (key) =>
    Object.fromEntries(
      [...form.querySelectorAll(`[data-${key}]`)]
        .filter((input) => input.valueAsNumber > 0)
        .map((input) => [input.dataset[key], input.valueAsNumber]),
    );
  return {
    add_cranes: more("quay"),
    add_gangs: more("shift"),
    channel_depth_m: changed("channel_depth_m"),
    moves_per_crane_hour: changed("moves_per_crane_hour"),
    no_tide: form.elements.no_tide?.checked,
  };
}

export function allowWhatIfs(workspace) {
  const form = byId("what-if-form");
  startsRun(workspace, form, "what-ifs", () => whatIf(form));
}
