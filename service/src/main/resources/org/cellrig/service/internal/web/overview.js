// The first page: whether all is well, whether the estimators agree, and a card for each cell.
import { watch } from "./api.js";
import { badge, card, difference, eventList, header } from "./card.js";
import { byId, el, show } from "./dom.js";
import { count, duration, fixed, percent, some } from "./format.js";
import { benchButtons } from "./steer.js";

const SIGNS = { good: "✓", warning: "!", alarm: "!", quiet: "–" };

function verdict(tone, title, lines) {
  return el(`div.verdict.${tone}`, el("span.sign", { "aria-hidden": "true" }, SIGNS[tone]),
    el("div", el("h2", title), lines.map((line) => el("p", line))));
}

function health({ concerns, cells }) {
  if (concerns.length > 0) {
    const line = (it) => [it.subjects.length > 0 && el("b", `${some(it.subjects)}: `), `${it.problem}.`];
    return verdict(concerns[0].level, "Needs attention", concerns.map(line));
  }
  const states = cells.map((it) => it.status?.state ?? "imported");
  const tally = [...new Set(states)].map((state) => `${count(states.filter((s) => s === state).length, "cell")} ${state}`);
  const atWork = states.some((state) => ["running", "waiting", "following"].includes(state));
  const idle = states.length > 0 && states.every((state) => state === "finished") ? "Finished" : "Nothing is running";
  return verdict(atWork ? "good" : "quiet", atWork ? "All is well" : idle, [`${tally.join(", ") || "No cells yet"}.`]);
}

function agreement({ cells }) {
  const all = cells.flatMap((it) => it.estimates.map((row) => ({ ...row, cell: it.cell, stale: row.stale || it.stale })));
  const compared = all.filter((it) => it.agrees != null && !it.stale);
  if (compared.length === 0) {
    const why = all.length > 0 ? "No recent estimate has a count beside it."
      : cells.some((it) => it.status) ? "They begin once the first checkups have given a model."
      : "Estimators run live only in a campaign. For imported data, see cellrig validate.";
    return verdict("quiet", "No estimates to compare", [why]);
  }
  const size = (it) => Math.abs(difference(it));
  const worst = compared.reduce((a, b) => (size(b) > size(a) ? b : a));
  const largest = `Largest difference now: ${percent(size(worst))} points of SOC (${worst.estimator}, ${worst.cell}).`;
  const off = compared.filter((it) => !it.agrees);
  if (off.length === 0) return verdict("good", "Estimators agree with Coulomb counting", [largest]);
  const lines = [...new Set(off.map((it) => it.estimator))].map((name) =>
    [el("b", name), ` on ${some(off.filter((it) => it.estimator === name).map((it) => it.cell))}.`]);
  return verdict("warning", `${off.length} of ${compared.length} estimates differ from Coulomb counting`, [...lines, largest]);
}

function chamber(it) {
  return el(`div.chamber${it.stale ? ".stale" : ""}`, el("b", it.chamber),
    el("span.value", `${fixed(it.temperature_c, 1)} °C`),
    el("span.muted", `set ${fixed(it.setpoint_c, 1)}`),
    it.stale ? badge("old", `${duration(it.age_s)} ago`) : badge(it.state));
}

watch((overview) => {
  const well = health(overview);
  document.title = `${well.querySelector("h2").textContent} · ${overview.title}`;
  show(byId("header"), header(overview, el("span.actions", overview.running && benchButtons(overview.cells))));
  show(byId("verdicts"), well, agreement(overview));
  show(byId("chambers"), overview.chambers.map(chamber));
  show(byId("cells"), overview.cells.map((it) => card(it, overview.running)));
  show(byId("events"), eventList(overview.events));
  document.body.dataset.drawn ??= Math.round(performance.now());
});
