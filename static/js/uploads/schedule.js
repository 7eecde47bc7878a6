// The preview of a schedule.

import { keepLive } from "./live.js";

// Several columns may add up to each of these; any other field has one column.
const ADDED_UP = ["", "discharge", "load", "restows"];

function releaseField(changed, form) {
  if (!changed.name.startsWith("column.") || ADDED_UP.includes(changed.value)) return;
  for (const other of form.querySelectorAll(".mapping select")) {
    if (other !== changed && other.value === changed.value) other.value = "";
  }
}

keepLive({ beforeUpdate: releaseField });
