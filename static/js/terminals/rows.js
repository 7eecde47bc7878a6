// What the terminal editor and the schedule's tables share: new rows, and care for what is typed.

export const inputOf = (scope, field) => scope.querySelector(`[data-field="${field}"]`);

let copies = 0;

/** A copy of a blank row, with a fresh key in place of `placeholder` in its inputs' names. */
export function copyBlank(template, placeholder) {
  const key = `new${Date.now()}-${copies++}`;
  const copy = template.content.firstElementChild.cloneNode(true);
  const nested = [...copy.querySelectorAll("template")].map((each) => each.content);
  for (const scope of [copy, ...nested]) {
    for (const input of scope.querySelectorAll("[name]")) {
      input.name = input.name.replace(`.${placeholder}.`, `.${key}.`);
    }
  }
  return copy;
}

/** Has the browser ask before a page with unsaved changes is left. */
export function guardUnsaved(form, hasChanges) {
  let isLeavingOnPurpose = false;
  form.addEventListener("submit", () => (isLeavingOnPurpose = true));
  form.querySelector("[data-discard]")?.addEventListener("click", () => (isLeavingOnPurpose = true));
  addEventListener("pageshow", () => (isLeavingOnPurpose = false));
  addEventListener("beforeunload", (event) => {
    if (!isLeavingOnPurpose && hasChanges()) event.preventDefault();
  });
}

/** Makes each listed mistake lead to its input, which `reveal` may first have to bring into view. */
export function linkMistakes(form, reveal = () => {}) {
  for (const link of document.querySelectorAll("[data-go-to]")) {
    link.addEventListener("click", () => {
      const input = form.elements[link.dataset.goTo];
      reveal(input);
      input.scrollIntoView({ block: "center", inline: "center" });
      input.focus();
    });
  }
}
