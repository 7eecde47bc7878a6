// A file goes to its preview as soon as it is chosen or dropped.

import { byId, toast } from "../dom.js";

const form = byId("choose");
const input = form.elements.file;
const target = form.querySelector(".drop");

function send() {
  const [file] = input.files;
  const most = Number(input.dataset.mostMegabytes);
  if (file?.size > most * 2 ** 20) {
    input.value = "";
    toast(`The file is over the limit of ${most} MB.`, "error");
  } else if (file) {
    form.querySelector("button").setAttribute("aria-busy", "true");
    form.requestSubmit();
  }
}

input.addEventListener("change", send);

for (const name of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(name, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    target.classList.toggle("over", name === "dragover");
    if (name !== "drop") return;
    input.files = event.dataTransfer.files;
    send();
  });
}
