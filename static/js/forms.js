// Forms that talk to the JSON API and keep what was typed when it is refused.

import { fill, notice } from "./dom.js";

/** Calls `send` with the form's data, and shows any refusal in its [data-errors] element. */
export function onSubmit(form, send) {
  const errors = form.querySelector("[data-errors]");
  let isBusy = false;
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (isBusy) return;
    isBusy = errors.hidden = true;
    event.submitter?.setAttribute("aria-busy", "true");
    try {
      await send(new FormData(form));
    } catch (error) {
      const message = notice("error", error.message);
      message.classList.add("lines");
      fill(errors, message).hidden = false;
      errors.scrollIntoView({ block: "nearest" });
    } finally {
      isBusy = false;
      event.submitter?.removeAttribute("aria-busy");
    }
  });
}
