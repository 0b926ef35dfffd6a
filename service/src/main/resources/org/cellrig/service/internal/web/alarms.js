// The list of alarms and warnings, and acknowledging them.
import { address } from "./address.js";
import { get, post, whyNot } from "./api.js";
import { badge } from "./card.js";
import { confirmed, el, tell, toast } from "./dom.js";
import { count, when } from "./format.js";

const open = (it) => it.level === "alarm" && !it.acknowledged;

const words = (it) => [it.cell && el("b", `${it.cell}: `), it.message];

function row(it, canAcknowledge) {
  const seen = it.acknowledged;
  return el("li", { "data-event": it.event }, badge(seen ? "acknowledged" : it.level, it.level),
    el("time.muted", when(it.at, it.bench_time_s)),
    el("span.message", words(it), seen &&
      el("span.seen.muted", `Acknowledged by ${seen.user} at ${when(seen.at)}${seen.note ? `: ${seen.note}` : "."}`)),
    open(it) && canAcknowledge && el("button", { "data-acknowledge": it.event }, "Acknowledge"));
}

export function eventList({ events, events_left_out, silent, ended }) {
  const unknown = silent && !ended;
  return [
    el("h2", "Alarms and warnings"),
    unknown && el("p.alarm-text", "Any that have come since the last answer are not known."),
    events.length > 0 ? el("ul.log", { tabindex: 0 }, events.map((it) => row(it, !silent))) : !unknown && el("p.muted", "None."),
    events_left_out > 0 && el("p.muted", `${count(events_left_out, "older one")} left out. `,
      !silent && el("button", { "data-older": "" }, "Show more")),
  ];
}

async function acknowledge(which) {
  const [{ events }, { unacknowledged }] = await Promise.all([get("events"), get("overview")]);
  const alarms = events.filter((it) => open(it) && (which === "all" || String(it.event) === which));
  if (alarms.length === 0) return toast("Somebody has just acknowledged that.", 4000);
  const unlisted = which === "all" ? unacknowledged.reduce((sum, it) => sum + it.alarms, 0) - alarms.length : 0;
  const note = el("textarea", { rows: 2, maxlength: 2000, autofocus: "" });
  const content = [
    el("ul.names", alarms.map((it) => el("li", words(it)))),
    unlisted > 0 && el("p", `And ${unlisted} more.`),
    el("p.muted", "This records that you have seen it. It clears no trip, and starts nothing."),
    el("label", "Note, if you have one", note)];
  if (!await confirmed(`Acknowledge ${count(alarms.length, "alarm")}?`, content, "Acknowledge")) return;
  // Only as far as the newest that was shown, so that one that has come meanwhile stays open.
  const reply = await post("acknowledge", { [which === "all" ? "through" : "event"]: alarms[0].event, note: note.value });
  toast(reply.message, 4000);
}

async function showOlder() {
  const { events, left_out } = await get("events", { name: address().get("name") });
  tell("Alarms and warnings", [el("ul.log", { tabindex: 0 }, events.map((it) => row(it, false))),
    left_out > 0 && el("p.muted", `${left_out} older ones are in the study's events view.`)]);
}

document.addEventListener("click", ({ target: { dataset } }) => {
  const work = dataset?.acknowledge ? acknowledge(dataset.acknowledge) : dataset?.older != null && showOlder();
  if (work) work.catch((error) => tell("Not done", el("p", whyNot(error))));
});
