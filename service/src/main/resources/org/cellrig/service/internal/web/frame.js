// What every page has: the header, whether all is well, and whether what is shown is still true.
import { poll, Refusal } from "./api.js";
import { byId, el, show } from "./dom.js";
import { count, some, wallTime } from "./format.js";

const SIGNS = { good: "✓", warning: "!", alarm: "✕", quiet: "–" };
const AT_WORK = ["running", "waiting", "holding", "paused", "following"];
const PAGES = { "./": "Cells", study: "Study", bench: "Bench" };

export function verdict(tone, title, lines) {
  return el(`div.verdict.${tone}`, el("span.sign", { "aria-hidden": "true" }, SIGNS[tone]),
    el("div", el("h2", title), lines.map((line) => el("p", line))));
}

function health({ concerns, cells, events, unacknowledged, silent }) {
  if (concerns.length > 0) {
    const line = (it) => [it.subjects.length > 0 && el("b", { title: it.subjects.join(", ") }, `${some(it.subjects)}: `), `${it.problem}.`];
    // An alarm may ask for something, such as an output to be switched off by hand. A trip's cause has been said.
    const alarm = events.find((it) => it.level === "alarm" && !it.acknowledged &&
      !concerns.some((one) => one.level === "alarm" && one.subjects.includes(it.cell)));
    const newest = alarm && [el("b", `Latest alarm${alarm.cell ? `, ${alarm.cell}` : ""}: `), alarm.message];
    const acknowledge = unacknowledged.length > 0 && !silent && el("button", { "data-acknowledge": "all" }, "Acknowledge…");
    return verdict(concerns[0].level, "Needs attention", [...concerns.map(line), newest, acknowledge].filter(Boolean));
  }
  const states = cells.map((it) => it.status?.state ?? "imported");
  const tally = [...new Set(states)].map((state) => `${count(states.filter((s) => s === state).length, "cell")} ${state}`);
  const atWork = cells.some((it) => it.live);
  const idle = states.length > 0 && states.every((state) => state === "finished") ? "Finished" : "Nothing is running";
  return verdict(atWork ? "good" : "quiet", atWork ? "All is well" : idle, [`${tally.join(", ") || "No cells yet"}.`]);
}

function header(overview, actions) {
  const here = location.pathname.split("/").at(-1) || "./";
  const pages = Object.entries(PAGES).filter(([href]) => href !== "bench" || overview.running || here === href);
  return [
    el("a.brand", { href: "./" }, "cellrig"),
    el("h1", overview.title),
    el("span.tags", overview.simulated && el("span.badge.quiet", "simulated"),
      !overview.running && !overview.silent && el("span.badge.quiet", { title: "No run on this computer takes commands" }, "no run to steer")),
    el("nav", pages.map(([href, label]) => el("a", { href, "aria-current": href === here ? "page" : null }, label))),
    el("span.actions", actions),
  ];
}

/** Says that there is no answer, and since when, or takes that back if the error is null. */
export function showSilence(error, heard) {
  const cause = error instanceof Refusal ? error.message
    : "cellrig does not answer. Its run may have died with outputs still on, or the network is down.";
  const text = error ? cause + (heard ? ` What is shown dates from ${wallTime(heard).join(" ")}.` : "") : "";
  if (byId("offline").textContent !== text) byId("offline").textContent = text;
  byId("offline").hidden = !error;
  if (error) document.title = "No answer · cellrig";
}

/** The last overview as it must be shown once cellrig is silent: nothing is live, and all is older. */
function aged(overview, sinceS) {
  const older = (it) => ({ ...it, age_s: it.age_s == null ? null : it.age_s + sinceS });
  const cell = (it) => ({
    ...older(it), reading_age_s: it.reading_age_s + sinceS, live: false, stale: it.stale || AT_WORK.includes(it.status?.state) && !overview.ended,
    estimates: it.estimates.map((row) => ({ ...row, stale: true, agrees: null })),
  });
  return {
    ...overview, silent: true, running: false, cells: overview.cells.map(cell),
    chambers: overview.chambers.map((it) => ({ ...older(it), stale: true })),
  };
}

function ending({ ended, silent, database, cells }, heard) {
  const closed = `The dashboard has closed too, so this is the study as of ${wallTime(heard).join(" ")}. To open it again: `;
  return ended && verdict("quiet", "The run has ended", [
    ended,
    cells.some((it) => it.status?.state === "tripped") &&
      ["When you have looked at a tripped cell, clear it with ", el("code", "cellrig resume CELL --clear-trip"), " and run the campaign again."],
    silent && [closed, el("code", `cellrig serve --db ${database}`)],
  ].filter(Boolean));
}

/**
 * Calls `render` with the overview every second. It gives back the page's own `title`, `actions` and `verdict`, if any.
 * The overview has `silent` set while cellrig does not answer. With `name`, its events are that cell's.
 */
export function watch({ name, quietWhenWell = true }, render) {
  let last = null;
  let heard = null;
  poll("overview", { name }, (answer) => {
    const error = answer instanceof Error ? answer : null;
    if (!error) [last, heard] = [answer, new Date()];
    const unexplained = error && !(last?.ended && !(error instanceof Refusal));
    if (last) {
      const overview = error ? aged(last, (Date.now() - heard) / 1000) : last;
      const page = render(overview) ?? {};
      const worried = overview.concerns.length > 0;
      const well = health(overview);
      const headline = worried || !overview.ended ? well.querySelector("h2").textContent : "The run has ended";
      document.title = [(worried || !page.title) && headline, page.title, overview.title].filter(Boolean).join(" · ");
      show(byId("header"), header(overview, page.actions));
      show(byId("ended"), ending(overview, heard));
      show(byId("verdicts"), (worried || !(quietWhenWell || error || overview.ended)) && well, !error && page.verdict);
    }
    showSilence(unexplained ? error : null, heard);
  });
}

/** Notes the milliseconds from opening the page to its first drawing. uPlot paints in a microtask. */
export const markDrawn = () => queueMicrotask(() => (document.body.dataset.drawn ??= Math.round(performance.now())));
