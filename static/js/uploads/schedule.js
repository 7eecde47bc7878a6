// The preview of a schedule.

import { keepLive } from "./live.js";

// Several columns may share each of these; any other field has one column.
const SHARED = ["", "discharge", "load", "transhipment", "restows", "draft_m", "draft_out_m"];

function releaseField(changed, form) {
  if (!changed.name.startsWith("column.") || SHARED.includes(changed.value)) return;
  for (const other of form.querySelectorAll(".mapping select")) {
    if (other !== changed && other.value === changed.value) other.value = "";
  }
}

keepLive({ beforeUpdate: releaseField });
