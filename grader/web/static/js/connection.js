// Every request that a script makes goes through here, to carry the right credentials.

let framePass = null;

/** Keeps the pass in the history entry too: that outlasts a reload, and needs no storage. */
export function keepPass(pass) {
  framePass = pass;
  if (history.state?.pass !== pass) history.replaceState({ ...history.state, pass }, "");
}

export function currentPass() {
  return framePass;
}

export async function send(address, options = {}) {
  const credentials = framePass
    ? { "Frame-Pass": framePass }
    : { "CSRF-Token": document.body.dataset.csrf };
  const response = await fetch(address, {
    ...options,
    headers: { ...options.headers, ...credentials },
  });
  const renewed = response.headers.get("Frame-Pass");
  if (renewed) keepPass(renewed);
  return response;
}

/** Why a request came to nothing. A status of 0 means that no reply arrived. */
export class Failure extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }

  get mayPass() {
    return this.status === 0 || this.status === 429 || this.status >= 500;
  }

  get signedOut() {
    return this.status === 401;
  }
}

/** Posts `body` as JSON, or with no body gets, and gives the reply's JSON. Throws a Failure. */
export async function exchange(address, body, { seconds = 20, outlastPage = false } = {}) {
  const options = { headers: { Accept: "application/json" } };
  if (body !== undefined) {
    options.method = "POST";
    options.headers["Content-Type"] = "application/json";
    options.body = JSON.stringify(body);
    // Browsers refuse outright to keep a large request alive.
    options.keepalive = outlastPage && options.body.length < 15_000;
  }
  for (let tries = 0; ; tries++) {
    let response, reply;
    try {
      response = await send(address, { ...options, signal: AbortSignal.timeout(seconds * 1000) });
      reply = await response.json();
    } catch {
      const status = response && !response.ok ? response.status : 0;
      throw new Failure(status, "The server could not be reached.");
    }
    if (response.ok) return reply;
    // Signing in again in another tab changes the token that this page was given.
    if (!reply.csrf_token || tries > 0) throw new Failure(response.status, reply.detail);
    document.body.dataset.csrf = reply.csrf_token;
    for (const field of document.querySelectorAll("[name=csrf_token]")) {
      field.value = reply.csrf_token;
    }
  }
}

export function pause(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

export function debounce(milliseconds, action) {
  let timer;
  return (...values) => {
    clearTimeout(timer);
    timer = setTimeout(() => action(...values), milliseconds);
  };
}
