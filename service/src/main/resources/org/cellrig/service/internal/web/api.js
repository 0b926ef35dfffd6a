// Talks to cellrig.
import { ask, el } from "./dom.js";

const TOKEN = "cellrig-token";
const PATIENCE_MS = 8000;

/** For what may take long: a command, a fit, or a long span. */
const SLOW_MS = 120000;

/** cellrig answered, and said no. */
export class Refusal extends Error {}

let asking = null;

/** Closing the dialog changes nothing. A token that another tab is given will do. */
async function askForToken(refused) {
  const input = el("input", { type: "password", "aria-label": "Token", pattern: "\\s*[!-~]+\\s*", required: "" });
  const given = ({ key }) => key === TOKEN && input.closest("dialog").close();
  addEventListener("storage", given);
  const why = refused ? "That token was not accepted." : "This dashboard needs its token.";
  const choice = await ask("Token", [el("p", why), input], el("button.primary", { value: "yes" }, "Open"));
  removeEventListener("storage", given);
  if (choice === "yes") localStorage.setItem(TOKEN, input.value.trim());
}

async function request(path, { body, patienceMs = PATIENCE_MS }) {
  const token = localStorage.getItem(TOKEN);
  const response = await fetch(path, {
    method: body ? "POST" : "GET",
    body: body && JSON.stringify(body),
    headers: { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) },
    signal: AbortSignal.timeout(patienceMs),
  });
  if (response.status === 401) {
    if (localStorage.getItem(TOKEN) === token) await (asking ??= askForToken(token).finally(() => (asking = null)));
    return request(path, { body, patienceMs });
  }
  if (!response.ok) throw new Refusal((await response.json()).error);
  return response;
}

const route = (name, query = {}) =>
  `api/${name}?${new URLSearchParams(Object.entries(query).filter(([, value]) => value != null))}`;

export const get = async (name, query) => (await request(route(name, query), { patienceMs: SLOW_MS })).json();

export const post = async (name, body) => (await request(`api/${name}`, { body, patienceMs: SLOW_MS })).json();

export const whyNot = (error) => (error instanceof Refusal ? error.message : "cellrig does not answer.");

/** Saves what a route gives as a file. A plain link could not carry the token. */
export async function download(name, query, fileName) {
  const href = URL.createObjectURL(await (await request(route(name, query), { patienceMs: SLOW_MS })).blob());
  el("a", { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), SLOW_MS);
}

/** Asks a route every second, and hands over its answer or the error. */
export function poll(name, query, listener) {
  // A run that ends waits until each page that has named itself has had the last state.
  const path = route(name, { ...query, page: Math.random().toString(36).slice(2) });
  let busy = false;
  const once = async () => {
    if (busy) return;
    busy = true;
    const answer = await request(path, {}).then(async (response) => {
      const value = await response.json();
      if (response.headers.has("Cellrig-Closing")) request(`${path}&leaving=1`, {}).catch(() => null);
      return value;
    }).catch((error) => error);
    busy = false;
    listener(answer);
  };
  new Worker("tick.js").addEventListener("message", once);
  once();
}

/**
 * Data that is fetched again when its key changes, and after a failure. `want(key)` may be called at any rate.
 * `value` stays that of the last success, and `error` says why it could not be renewed.
 */
export function resource(fetcher, onChange) {
  let have = null;
  let busy = false;
  let dueAt = 0;
  const self = {
    value: null,
    error: null,
    async want(key) {
      if (busy || key === have || performance.now() < dueAt) return;
      busy = true;
      const startedAt = performance.now();
      try {
        [self.value, self.error, have] = [await fetcher(), null, key];
      } catch (error) {
        self.error = whyNot(error);
      }
      // What costs the bench's computer more is asked for less often.
      dueAt = performance.now() + 5 * (performance.now() - startedAt);
      busy = false;
      onChange();
    },
  };
  return self;
}
