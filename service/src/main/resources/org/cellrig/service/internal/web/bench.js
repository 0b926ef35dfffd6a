// The bench: each channel and chamber, who has it and until when, and which are free.
import "./alarms.js";
import { poll, Refusal } from "./api.js";
import { badge, chamber } from "./card.js";
import { byId, el, show, table } from "./dom.js";
import { count, duration, UNKNOWN, wallTime } from "./format.js";
import { markDrawn, showSilence, verdict, watch } from "./frame.js";

// A bench serves this page alone, at its root. A campaign's dashboard has it as one of several.
const alone = !location.pathname.endsWith("/bench");

/** A simulated bench's clock may run at any speed, so its time left gives no date. */
function until({ free, time_left_s }, simulated) {
  if (free) return "";
  if (!(time_left_s > 0)) return "not known";
  const [day, time] = wallTime(new Date(Date.now() + 1000 * time_left_s));
  return simulated ? `in ${duration(time_left_s)}` : `about ${day} ${time.slice(0, 2)}:00, in ${duration(time_left_s)}`;
}

/** A dashboard on loopback is of use only to a browser on the bench's own computer. */
function holder({ campaign, database, dashboard }) {
  const reachable = dashboard?.startsWith("http://") && new URL(dashboard).hostname === location.hostname;
  return el(reachable ? "a" : "span", { href: reachable ? dashboard : null, title: database }, campaign ?? database);
}

function draw(bench, sinceS) {
  const stale = sinceS != null;
  const row = (it) => ({
    attributes: { "data-name": it.name, "data-free": it.free },
    cells: [el("b", it.name), stale ? badge("old", "not known") : badge(it.free ? "free" : (it.state ?? "taken")),
      it.cell, holder(it), it.user, until(it, bench.simulated), it.instrument, it.chamber ?? UNKNOWN],
  });
  show(byId("chambers"), bench.chambers.map((it) =>
    chamber({ ...it, chamber: it.name, state: it.danger ? "alarm" : it.campaigns.length > 0 ? "in use" : "free", stale, age_s: sinceS },
      it.campaigns.length > 0 && el("span", `for ${it.campaigns.join(", ")}`), it.danger && el("span.alarm-text", it.danger))));
  show(byId("channels"),
    el("h2", stale ? "Channels" : `${bench.channels.filter((it) => it.free).length} of ${count(bench.channels.length, "channel")} free`),
    table("Channels", ["Channel<", "State<", "Cell<", "Campaign<", "User<", "Free again<", "Instrument<", "Chamber<"], bench.channels.map(row)));
  markDrawn();
}

let last = null;
let heard = null;
poll("bench", {}, (answer) => {
  const error = answer instanceof Error ? answer : null;
  if (!error) [last, heard] = [answer, new Date()];
  if (last) draw(last, error ? (Date.now() - heard) / 1000 : null);
  else if (error instanceof Refusal) show(byId("channels"), el("p.muted", error.message));
  if (!alone) return;
  const tripped = last?.channels.filter((it) => it.state === "tripped") ?? [];
  document.title = `${tripped.length > 0 ? "Needs attention · " : ""}Bench · cellrig`;
  show(byId("header"), el("span.brand", "cellrig"), el("h1", last?.bench ?? "Bench"), last?.simulated && badge("simulated"));
  show(byId("verdicts"), tripped.length > 0 &&
    verdict("alarm", "Needs attention", tripped.map((it) => [el("b", `${it.cell}: `), `tripped, on ${it.name} in ${it.campaign}.`])));
  showSilence(error, heard);
});
if (!alone) watch({}, () => ({ title: "Bench" }));
