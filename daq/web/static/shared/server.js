// Requests to the thermodaq that served this page.

const NO_CONTACT = "No contact with thermodaq: check that it is still running in its terminal.";
export const token = new URLSearchParams(location.hash.slice(1)).get("token") ?? "";

export class Refusal extends Error {
  /** @param {string} message */
  constructor(message, status = 0) {
    super(message);
    this.status = status;
  }
}

/** @returns {never} */
export function lost() {
  throw new Refusal(NO_CONTACT);
}

/**
 * Get a route or, with a body, post to it. A failure throws a sentence that can be shown.
 * @param {string} route
 * @param {unknown} [body]
 * @param {AbortSignal} [signal]
 */
export async function request(route, body, signal) {
  const isFile = body instanceof Blob;
  const response = await fetch(route, {
    method: body === undefined ? "GET" : "POST",
    headers: { "X-Token": token, "Content-Type": isFile ? "application/octet-stream" : "application/json" },
    body: isFile ? body : JSON.stringify(body),
    signal,
  }).catch(lost);
  if (!response.ok) throw new Refusal(await response.text(), response.status);
  return response;
}

/** @type {(...all: Parameters<typeof request>) => Promise<any>} */
export const ask = async (...all) => (await request(...all)).json().catch(lost);

/** @param {unknown} error */
export const reason = (error) =>
  error instanceof Refusal ? error.message : `The page failed unexpectedly (${error}). Reload it.`;

/** @param {Record<string, string | number | undefined>} entries */
export const query = (entries) =>
  new URLSearchParams(
    Object.entries(entries).flatMap(([key, value]) => (value === undefined ? [] : [[key, `${value}`]])),
  );

/** @param {number} seconds */
export const pause = (seconds) => new Promise((resume) => setTimeout(resume, 1000 * seconds));
