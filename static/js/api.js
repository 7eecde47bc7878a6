// Every request that a page makes goes through here, and so carries the CSRF token.

class ApiError extends Error {
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

function messageOf(body, response) {
  if (typeof body?.detail === "string") return body.detail;
  return `The server answered ${response.status} ${response.statusText}`.trim() + ".";
}

/** Sends an object as JSON, or FormData as it is, and gives back the parsed answer. */
export async function api(method, url, body) {
  const headers = {
    Accept: "application/json",
    "X-CSRF-Token": document.querySelector("meta[name=csrf-token]").content,
  };
  if (body !== undefined && !(body instanceof FormData)) {
    headers["Content-Type"] = "application/json";
    body = JSON.stringify(body);
  }
  let response;
  try {
    response = await fetch(url, { method, headers, body });
  } catch {
    throw new ApiError("Quayline cannot be reached. Check the connection and try again.", 0);
  }
  const answer = await response.json().catch(() => null);
  if (!response.ok) throw new ApiError(messageOf(answer, response), response.status);
  return answer;
}
