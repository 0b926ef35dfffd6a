// A cell at a glance, as a card or as a row of a table, and a chamber likewise.
import { el, table } from "./dom.js";
import { capitalised, duration, fixed, percent, prefixed, UNKNOWN, withUnit } from "./format.js";
import { awaitsPerson, cellButtons } from "./steer.js";

const TONES = {
  running: "good", following: "good", ready: "good", free: "good",
  holding: "warning", paused: "warning", interrupted: "warning", warning: "warning", person: "warning",
  "out-of-band": "warning", unreachable: "warning",
  tripped: "alarm", alarm: "alarm", stale: "alarm",
};

const tone = (state) => TONES[state] ?? "quiet";

export const badge = (state, text = state) => el(`span.badge.${tone(state)}`, text);

export const cellLink = (cell) => el("a", { href: `cell?${new URLSearchParams({ name: cell })}` }, cell);

export const stateOf = (it) => (it.stale ? "stale" : (it.status?.state ?? "imported"));

const toneOf = (it) => (!it.stale && awaitsPerson(it.status) ? "person" : stateOf(it));

function stateBadge(it) {
  const text = it.stale ? `no news for ${duration(it.age_s)}` : awaitsPerson(it.status) ? "needs a person" : stateOf(it);
  return badge(toneOf(it), text);
}

/** Each as a name, a value and a unit. */
function readings({ status, soh, capacity_ah, nominal_capacity_ah, checkups }) {
  if (!status) {
    return [["Capacity", ...prefixed(capacity_ah, "Ah", capacity_ah)], ["SOH", percent(soh), "%"], ["Checkups", String(checkups)]];
  }
  return [
    ["Voltage", fixed(status.voltage_v, 4), "V"],
    ["Current", ...prefixed(status.current_a, "A", nominal_capacity_ah)],
    ["Temperature", fixed(status.temperature_c, 1), "°C"],
    ["SOC, counted", percent(status.soc), "%"],
    ["SOH at checkup", percent(status.soh ?? soh), "%"],
    ["Cycle", String(status.cycle)],
  ];
}

const reading = ([name, value, unit]) =>
  el("div", el("dt", name), el("dd", { "data-reading": name }, value, unit && value !== UNKNOWN && el("small", ` ${unit}`)));

/** An estimate of SOC less the count, as a fraction. */
export const difference = (it) => (it.soc == null || it.coulomb_soc == null ? null : it.soc - it.coulomb_soc);

function estimateRow(it) {
  const spread = (mean, sigma) => [percent(mean), mean != null && el("span.muted", ` ±${percent(Math.max(2 * sigma, 0.001))}`)];
  const name = el("th", { scope: "row" }, it.estimator);
  if (it.declined) return el("tr", name, el("td.muted.words", { colspan: 3 }, it.declined));
  const verdict = it.agrees == null ? "muted" : it.agrees ? "good-text" : "warning-text";
  const sign = it.agrees == null ? "" : it.agrees ? " ✓" : " ✗";
  return el("tr", name, el("td", spread(it.soc, it.soc_sigma)),
    el(`td.${verdict}`, percent(difference(it)) + sign), el("td", spread(it.soh, it.soh_sigma)));
}

function estimates({ estimates: rows, live }) {
  if (rows.length === 0) return null;
  const { stale, behind_s } = rows[0];
  const headings = ["Estimator", "SOC (%) ±2σ", "vs count (pt)", "SOH (%) ±2σ"].map((text) => el("th", { scope: "col" }, text));
  const age = live ? `Last estimated ${duration(behind_s)} ago.`
    : behind_s >= 120 ? `Last estimated ${duration(behind_s)} before that.` : null;
  return el(`table.estimates${stale ? ".old" : ""}`, stale && age && el("caption", age),
    el("thead", el("tr", headings)), el("tbody", rows.map(estimateRow)));
}

/** What the cell is doing, or why it is not. */
function doing({ status, stale }) {
  const { state, detail, instruction } = status;
  if (stale) return el("p.alarm-text", `Its state is not known. It was last ${state}.`);
  if (state === "running" || !detail) return el("p", instruction);
  // A detail may begin with a name, and so keeps its case.
  const lead = { waiting: "Waiting", holding: "On hold" }[state] ?? capitalised(state);
  const why = `${lead}${/^(for|until|to) /.test(detail) ? "" : ":"} ${detail}`;
  return el(`p.${tone(awaitsPerson(status) ? "person" : state)}-text`, why);
}

function outlook({ status, live }) {
  const going = live && status.state !== "tripped";
  return [
    going && status.next_checkup_s > 0 && `Checkup in ${duration(status.next_checkup_s)}`,
    going && status.time_left_s > 0 && `${duration(status.time_left_s)} left`,
  ].filter(Boolean).join(" · ");
}

const old = (it) => it.status && !it.live;

const attributes = (it) => ({ "data-name": it.cell, "data-state": stateOf(it), "data-live": it.live });

export function card(it, steerable, allCommands) {
  const { status } = it;
  const place = [it.group, status?.channel, status?.chamber].filter(Boolean).join(" · ");
  return el(`article.card.edge-${tone(toneOf(it))}`, attributes(it),
    el("div.title", el("h2", cellLink(it.cell)), el("span.muted", place), stateBadge(it)),
    el("div.step", status && [el("p.muted", status.activity), doing(it)]),
    el("div", el(old(it) ? "dl.old" : "dl", readings(it).map(reading)),
      old(it) && el("p.age", `Not live: last read ${duration(it.reading_age_s)} ago.`)),
    el("div.estimated", estimates(it)),
    status && el("div.foot", el("span.muted", outlook(it)), steerable && cellButtons(status, allCommands)));
}

/** Many cells, one to a row. */
export function cellTable(cells, steerable) {
  const run = cells.some((it) => it.status);
  const names = run ? ["Voltage", "Current", "Temperature", "SOC, counted", "SOH at checkup", "Cycle"] : ["Capacity", "SOH", "Checkups"];
  const row = (it) => {
    const known = new Map(readings(it).map(([name, value, unit]) => [name, unit ? withUnit(value, unit) : value]));
    const values = names.map((name) => el(old(it) ? "span.old" : "span", known.get(name) ?? UNKNOWN));
    const step = it.status && [doing(it), old(it) && el("p.age", `Last read ${duration(it.reading_age_s)} ago.`)];
    return {
      attributes: attributes(it),
      cells: [cellLink(it.cell), stateBadge(it), ...values, it.group, ...(run ? [step] : []),
        ...(steerable ? [it.status && el("span.actions", cellButtons(it.status))] : [])],
    };
  };
  return table("Cells", ["Cell<", "State<", ...names, "Group<", ...(run ? ["Step<"] : []), ...(steerable ? ["Commands"] : [])], cells.map(row));
}

export function chamber(it, ...more) {
  const alarm = it.state === "alarm";
  return el("div.chamber", el("b", it.chamber),
    el(it.stale ? "span.old" : "span", withUnit(fixed(it.temperature_c, 1), "°C")),
    el("span.muted", it.setpoint_c == null ? "not set by cellrig" : `set to ${fixed(it.setpoint_c, 1)} °C`), more,
    (!it.stale || alarm) && badge(it.state), it.stale && badge("old", `${duration(it.age_s)} ago`));
}
