// Commands. Each names the cells that it will touch, asks, and then says what happened to each.
import { post, Refusal } from "./api.js";
import { confirmed, el, tell, toast } from "./dom.js";
import { count } from "./format.js";

const COMMANDS = {
  pause: ["Pause", "The current stops, and logging goes on. Resuming carries on with the same step."],
  resume: ["Resume", "Current will flow again, from where the protocol left off."],
  clear_trip_and_resume: ["Clear trip", "A safety limit was passed. Look at the cell first: current will flow again."],
  stop: ["Stop", "A driven output is turned off; a followed channel's own schedule goes on. " +
    "When no cell is left at work, the run ends."],
  skip: ["Skip step", "The step ends now, and the next one begins."],
  checkup: ["Checkup now", "The next checkup is brought forward."],
  note: ["Note", "A note is dated, and kept with the study."],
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

const AT_ONCE = 4;

export const awaitsPerson = (status) => status?.state === "waiting" && status.detail.startsWith("for a person");

const offered = (status) => (awaitsPerson(status) ? ["resume", "stop"] : (OFFERED[status?.state] ?? []));

let cards = [];

/** Keeps the cells as they are now, for the dialogs to name. */
export const steer = (overview) => (cards = overview.cells);

const button = (command, cell, label = COMMANDS[command][0]) =>
  el("button", { "data-command": command, "data-cell": cell, "aria-label": cell && `${label}: ${cell}` }, label);

/** With `all`, also the commands that change what the cell does next. */
export function cellButtons(status, all) {
  const driven = ["running", "waiting"].includes(status.state) && !awaitsPerson(status);
  const more = [driven && status.instruction && "skip", driven && status.activity.startsWith("aging") && "checkup", "note"];
  return [...offered(status), ...(all ? more.filter(Boolean) : [])].map((command) =>
    button(command, status.cell, command === "resume" && awaitsPerson(status) ? "Done, go on" : undefined));
}

/** Trips are left out: each is cleared by itself. */
export function benchButtons(cells) {
  const any = cells.flatMap((card) => offered(card.status));
  return [button("note"), ["pause", "resume", "stop"].filter((it) => any.includes(it))
    .map((it) => button(it, null, `${COMMANDS[it][0]} all`))];
}

/** Resolves to what happened to each cell. */
async function send(command, cell, text) {
  try {
    const reply = await post("command", { command, cell, text });
    return reply.cells?.length ? reply.cells.map((it) => ({ ...it, message: `${it.message}.` })) : [reply];
  } catch (error) {
    const silence = "cellrig did not answer, so the command may not have been carried out. Check the bench.";
    return [{ done: false, message: (cell ? `${cell}: ` : "") + (error instanceof Refusal ? error.message : silence) }];
  }
}

async function carryOut(command, cells, text) {
  toast("Sending…");
  const replies = [];
  for (let first = 0; first < cells.length; first += AT_ONCE) {
    replies.push(...(await Promise.all(cells.slice(first, first + AT_ONCE).map((it) => send(command, it, text)))).flat());
  }
  const done = replies.filter((it) => it.done).length;
  if (replies.length === 1 && done === 1) return toast(replies[0].message, 5000);
  toast("");
  const title = done === replies.length ? "Done" : done === 0 ? "Not done" : `Done for ${done} of ${replies.length} cells`;
  tell(title, el("ul.names", replies.map((it) => el(it.done ? "li" : "li.alarm-text", it.done ? "✓ " : "✕ ", it.message))));
}

async function toOne(command, cell) {
  const [verb, meaning] = COMMANDS[command];
  const status = cards.find((it) => it.cell === cell).status;
  const content = [
    status.state === "tripped" && el("p.alarm-text", status.detail),
    awaitsPerson(status) && el("p.warning-text", `It waits ${status.detail}`),
    command === "skip" && el("p", el("b", status.instruction)),
    el("p", meaning)];
  if (await confirmed(`${verb}: ${cell}?`, content, verb)) await carryOut(command, [cell]);
}

async function toAll(command) {
  const [verb, meaning] = COMMANDS[command];
  // A pause outlasts a wait for a person, so it touches those cells too.
  const touched = cards.filter((it) => OFFERED[it.status?.state]?.includes(command));
  const names = el("ul.names", touched.map((it) => el("li", el("b", it.cell), ` ${it.status.state}`)));
  if (await confirmed(`${verb} ${count(touched.length, "cell")}?`, [names, el("p", meaning)], verb)) await carryOut(command, [null]);
}

/** Only paused cells are chosen at first. The others were stopped on purpose, or wait for somebody. */
async function resumeChosen() {
  const [verb, meaning] = COMMANDS.resume;
  const choice = ({ cell, status }) => el("li", el("label",
    el("input", { type: "checkbox", value: cell, checked: status.state === "paused" ? "" : null }),
    el("b", ` ${cell}`), awaitsPerson(status) ? ` waits ${status.detail}` : ` ${status.state}`));
  const list = el("ul.names", cards.filter((it) => offered(it.status).includes("resume")).map(choice));
  const tripped = cards.filter((it) => it.status?.state === "tripped").map((it) => it.cell);
  const content = [list, el("p", meaning),
    tripped.length > 0 && el("p.alarm-text", `Tripped, and left off until cleared: ${tripped.join(", ")}.`)];
  if (!await confirmed("Resume these cells?", content, verb)) return;
  const chosen = [...list.querySelectorAll(":checked")].map((it) => it.value);
  await (chosen.length > 0 ? carryOut("resume", chosen) : toast("No cell was chosen, so none was resumed.", 5000));
}

async function note(cell) {
  const text = el("textarea", { rows: 3, maxlength: 2000, required: "", autofocus: "" });
  if (await confirmed(`A note on ${cell ?? "the study"}`, el("label", COMMANDS.note[1], text), "Save")) {
    await carryOut("note", [cell], text.value);
  }
}

document.addEventListener("click", ({ target }) => {
  const { command, cell = null } = target.dataset ?? {};
  if (command === "note") note(cell);
  else if (command && cell) toOne(command, cell);
  else if (command === "resume") resumeChosen();
  else if (command) toAll(command);
});
