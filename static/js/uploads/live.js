// Keeps a preview in step with its form. The server draws it; this swaps the parts in.

import { send } from "../api.js";
import { byId, guarded } from "../dom.js";

const form = byId("preview");

/** Without the CSRF token, which goes in a header and changes when the person signs in again. */
const entries = () => new URLSearchParams([...new FormData(form)].filter(([name]) => name !== "csrf_token"));

/** Returns a function that restores the focus, the open sections and the scrolling. */
function keepPlace() {
  const { name, value, type, selectionStart, selectionEnd } = document.activeElement;
  const sections = [...form.querySelectorAll("details[id]")].map(({ id, open }) => ({ id, open }));
  const lists = [...form.querySelectorAll("[data-scrolls]")].map(({ id, scrollTop }) => ({ id, scrollTop }));
  return () => {
    for (const { id, ...state } of [...sections, ...lists]) Object.assign(byId(id) ?? {}, state);
    const isSame = (control) => control.name === name && control.type === type && (control.value === value || !/checkbox|radio/.test(type));
    const control = name && [...form.elements].find(isSame);
    control?.focus({ preventScroll: true });
    if (control && type === "text") control.setSelectionRange(selectionStart, selectionEnd);
  };
}

async function fetchPage(body) {
  const response = await send(location.pathname, { method: "POST", body });
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  if (page.getElementById(form.id)) return page;
  const message = page.querySelector("main p")?.textContent ?? "The preview could not be updated.";
  throw Object.assign(new Error(message), { status: response.status });
}

/** `beforeUpdate` may adjust the form for the control that changed; `afterUpdate` redraws. */
export function keepLive({ beforeUpdate, afterUpdate }) {
  let waiting = 0;
  const update = guarded(async () => {
    const sent = entries();
    form.setAttribute("aria-busy", ++waiting > 0);
    try {
      const page = await fetchPage(sent);
      // What was typed meanwhile must not be overwritten; it will bring its own update.
      if (String(sent) !== String(entries())) return;
      const restore = keepPlace();
      for (const part of form.querySelectorAll("[data-live]")) part.replaceChildren(...page.getElementById(part.id).childNodes);
      restore();
      afterUpdate?.();
    } finally {
      form.setAttribute("aria-busy", --waiting > 0);
    }
  });
  form.addEventListener("change", ({ target }) => {
    // A date control reports a change at each digit of the year.
    if (target.type === "date" && target.value.startsWith("0")) return;
    beforeUpdate?.(target, form);
    update();
  });
  form.addEventListener("submit", (event) => {
    if (event.submitter?.value !== "update") return;
    event.preventDefault();
    update();
  });
}
