// Pause, resume and stop, each after a confirmation.
import { call, Refusal } from "./api.js";
import { ask, el } from "./dom.js";

const COMMANDS = {
  pause: ["Pause", "The current stops, and logging goes on. Resuming carries on with the same step."],
  resume: ["Resume", "Current will flow again, from where the protocol left off."],
  clear_trip_and_resume: ["Clear trip", "A safety limit was passed. Look at the cell first: current will flow again."],
  stop: ["Stop", "A driven output is turned off; a followed channel's own schedule goes on. " +
    "When no cell is left at work, the run ends, and its dashboard with it."],
};

const OFFERED = {
  running: ["pause", "stop"],
  waiting: ["pause", "stop"],
  holding: ["pause", "stop"],
  following: ["stop"],
  paused: ["resume", "stop"],
  stopped: ["resume"],
  tripped: ["clear_trip_and_resume"],
};

function button(command, attributes, suffix = "") {
  return el("button", { "data-command": command, ...attributes }, COMMANDS[command][0] + suffix);
}

export function cellButtons({ cell, state, detail }) {
  const attributes = { "data-cell": cell, ...(state === "tripped" && { "data-cause": detail }) };
  return (OFFERED[state] ?? []).map((command) => button(command, attributes));
}

/** Trips are left out: each is cleared by itself. */
export function benchButtons(cells) {
  const offered = cells.flatMap((card) => OFFERED[card.status?.state] ?? []);
  return ["pause", "resume", "stop"].filter((it) => offered.includes(it)).map((it) => button(it, {}, " all"));
}

async function send(command, cell) {
  try {
    return await call("api/command", { command, cell });
  } catch (error) {
    const silence = "cellrig did not answer, so the command may not have been carried out. Check the bench.";
    return { done: false, message: error instanceof Refusal ? error.message : silence };
  }
}

document.addEventListener("click", async (event) => {
  const { command, cell = null, cause } = event.target.dataset ?? {};
  if (!command) return;
  const [verb, meaning] = COMMANDS[command];
  const choice = await ask(
    [el("h2", `${verb}: ${cell ?? "all cells"}?`), cause && el("p.alarm-text", cause), el("p", meaning)],
    [el("button", { value: "", autofocus: "" }, "Cancel"), el("button.primary", { value: "yes" }, verb)]);
  if (choice !== "yes") return;
  const toast = el("p.toast", { role: "status" }, "Sending…");
  document.body.append(toast);
  const reply = await send(command, cell);
  toast.textContent = reply.message;
  setTimeout(() => toast.remove(), reply.done ? 4000 : 0);
  if (!reply.done) await ask([el("h2", "Not done"), el("p", reply.message)], el("button.primary", "Close"));
});
