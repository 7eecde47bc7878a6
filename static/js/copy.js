// A [data-copy] button copies the input before it.

import { toast } from "./dom.js";

for (const button of document.querySelectorAll("[data-copy]")) {
  button.addEventListener("click", async () => {
    const input = button.previousElementSibling;
    input.select();
    try {
      await navigator.clipboard.writeText(input.value);
      toast("Copied.", "success");
    } catch {
      // Browsers offer the clipboard only over HTTPS and on localhost.
      toast("It is selected: press Ctrl+C to copy it.");
    }
  });
}
