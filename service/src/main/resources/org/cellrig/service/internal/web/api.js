// Talks to cellrig, and says so when it does not answer.
import { ask, byId, el } from "./dom.js";
import { wallTime } from "./format.js";

const TOKEN = "cellrig-token";
const POLL_MS = 1000;
const PATIENCE_MS = 15000;
const COMMAND_PATIENCE_MS = 40000;

/** cellrig answered, and said no. */
export class Refusal extends Error {}

let asking = null;

async function askForToken() {
  const input = el("input", { type: "password", "aria-label": "Token", pattern: "\\s*[!-~]+\\s*", required: "" });
  const why = localStorage.getItem(TOKEN) ? "That token was not accepted." : "This dashboard needs its token.";
  await ask([el("h2", "Token"), el("p", why), input], el("button.primary", "Open"));
  localStorage.setItem(TOKEN, input.validity.valid ? input.value.trim() : "");
}

/** Gets JSON, or posts the body if there is one. */
export async function call(path, body) {
  const token = localStorage.getItem(TOKEN);
  const response = await fetch(path, {
    method: body ? "POST" : "GET",
    body: body && JSON.stringify(body),
    headers: { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) },
    signal: AbortSignal.timeout(body ? COMMAND_PATIENCE_MS : PATIENCE_MS),
  });
  if (response.status === 401) {
    await (asking ??= askForToken().finally(() => (asking = null)));
    return call(path, body);
  }
  const answer = await response.json();
  if (!response.ok) throw new Refusal(answer.error);
  return answer;
}

/** Hands over the overview every second. While there is none, the page is marked as out of date. */
export async function watch(render) {
  let heard = null;
  for (;;) {
    let overview = null;
    try {
      overview = await call("api/overview");
      heard = new Date();
    } catch (error) {
      const since = heard ? ` What is shown dates from ${wallTime(heard).join(" ")}.` : "";
      const silence = "cellrig does not answer: its run has ended or died, or the network is down.";
      byId("offline").textContent = (error instanceof Refusal ? error.message : silence) + since;
      document.title = "No answer · cellrig";
    }
    byId("offline").hidden = overview !== null;
    document.body.classList.toggle("offline", overview === null);
    if (overview) render(overview);
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}
