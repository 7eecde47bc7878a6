// A session may end while a page stands open. The person then signs in again over the page, before
// any form is sent or a script's request is sent again, so that nothing they did is lost.

import { onEndedSession } from "./api.js";
import { byId } from "./dom.js";
import { onSubmit } from "./forms.js";

const dialog = byId("sign-in-dialog");
const signInForm = byId("sign-in-form");
let heldBack = null;
let isSending = false;

/** Whether the session has ended. If not, the page takes its CSRF token, which may be a new one. */
async function hasEnded() {
  const response = await fetch("/session", { redirect: "manual" }).catch(() => null);
  if (!response?.ok) return response?.type === "opaqueredirect";
  const { csrf_token: token } = await response.json();
  document.querySelector("meta[name=csrf-token]").content = token;
  for (const input of document.getElementsByName("csrf_token")) input.value = token;
  return false;
}

function sendHeldBack() {
  if (!heldBack) return;
  const { form, submitter } = heldBack;
  heldBack = null;
  isSending = true;
  try {
    form.requestSubmit(submitter);
  } finally {
    isSending = false;
  }
}

/** Asks the person to sign in if they must, and says whether it did. */
async function askIfEnded() {
  const mustAsk = await hasEnded();
  if (mustAsk) dialog.showModal();
  return mustAsk;
}

async function renew() {
  if (!(await askIfEnded())) return;
  await new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
}

async function holdBack(event) {
  if (isSending || [signInForm, byId("sign-out")].includes(event.target)) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  heldBack = { form: event.target, submitter: event.submitter };
  if (!(await askIfEnded())) sendHeldBack();
}

async function signIn(fields) {
  const response = await fetch("/sign-in", { method: "POST", body: fields, redirect: "manual" });
  if (response.type !== "opaqueredirect") {
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    throw new Error(page.querySelector("main [role=alert]")?.textContent ?? "Signing in failed. Try again.");
  }
  if (await askIfEnded()) return;
  dialog.close();
  sendHeldBack();
}

onSubmit(signInForm, signIn);
onEndedSession(renew);
addEventListener("submit", holdBack, { capture: true });
addEventListener("focus", askIfEnded);
dialog.addEventListener("close", () => {
  heldBack = null;
  signInForm.reset();
});
