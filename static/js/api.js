// Every request that a page makes goes through here, and so carries the CSRF token.

class ApiError extends Error {
  constructor(message, status, answer) {
    super(message);
    Object.assign(this, { status, answer });
  }
}

const token = () => document.querySelector("meta[name=csrf-token]").content;
let renewSession = async () => {};

/** `renew` resolves once the page has a live session's token, or the person has declined. */
export function onEndedSession(renew) {
  renewSession = renew;
}

async function sendOnce(url, { headers, ...request }) {
  try {
    return await fetch(url, { ...request, headers: { ...headers, "X-CSRF-Token": token() }, redirect: "manual" });
  } catch {
    throw new ApiError("Quayline cannot be reached. Check the connection and try again.", 0);
  }
}

/** As `fetch`, but a request that was refused for want of a session is sent again in the new one. */
export async function send(url, request) {
  const used = token();
  let response = await sendOnce(url, request);
  // A page's route redirects to signing in, and a token from an earlier session gets a 403.
  const isSignedOut = () => response.status === 401 || response.type === "opaqueredirect";
  if (isSignedOut() || response.status === 403) {
    await renewSession();
    if (token() !== used) response = await sendOnce(url, request);
  }
  if (isSignedOut()) throw new ApiError("Your session has ended. Try again, and sign in.", 401);
  return response;
}

function messageOf(body, response) {
  if (typeof body?.detail === "string") return body.detail;
  return `The server answered ${response.status} ${response.statusText}`.trim() + ".";
}

/** Sends an object as JSON, or FormData as it is, and gives back the parsed answer. */
export async function api(method, url, body, moreHeaders) {
  const headers = { Accept: "application/json", ...moreHeaders };
  if (body !== undefined && !(body instanceof FormData)) {
    headers["Content-Type"] = "application/json";
    body = JSON.stringify(body);
  }
  const response = await send(url, { method, headers, body });
  const answer = await response.json().catch(() => null);
  if (!response.ok) throw new ApiError(messageOf(answer, response), response.status, answer);
  return answer;
}
