// The parts that both pages show: the header, a cell's card, and the alarms.
import { el } from "./dom.js";
import { duration, fixed, percent, prefixed, UNKNOWN, wallTime } from "./format.js";
import { cellButtons } from "./steer.js";

const TONES = {
  running: "good", following: "good", ready: "good",
  holding: "warning", paused: "warning", interrupted: "warning", warning: "warning",
  "out-of-band": "warning", unreachable: "warning",
  tripped: "alarm", alarm: "alarm", stale: "alarm",
};

const tone = (state) => TONES[state] ?? "quiet";

export const badge = (state, text = state) => el(`span.badge.${tone(state)}`, text);

export function header(overview, ...rest) {
  return [
    el("a.brand", { href: "./" }, "cellrig"),
    el("h1", el("a", { href: "./" }, overview.title)),
    overview.simulated && el("span.badge.quiet", "simulated"),
    !overview.running && el("span.badge.quiet", { title: "No run on this computer takes commands" }, "read-only"),
    ...rest,
  ];
}

function reading(name, value, unit = "") {
  return el("div", el("dt", name), el("dd", { "data-reading": name }, value, unit && value !== UNKNOWN && el("small", ` ${unit}`)));
}

function readings({ status, soh, capacity_ah, nominal_capacity_ah, checkups }) {
  if (!status) {
    return [reading("Capacity", ...prefixed(capacity_ah, "Ah", capacity_ah)), reading("SOH", percent(soh), "%"),
      reading("Checkups", String(checkups))];
  }
  return [
    reading("Voltage", fixed(status.voltage_v, 4), "V"),
    reading("Current", ...prefixed(status.current_a, "A", nominal_capacity_ah)),
    reading("Temperature", fixed(status.temperature_c, 1), "°C"),
    reading("SOC, counted", percent(status.soc), "%"),
    reading("SOH at checkup", percent(status.soh ?? soh), "%"),
    reading("Cycle", String(status.cycle)),
  ];
}

/** An estimate of SOC less the count, as a fraction. */
export const difference = (it) => (it.soc == null || it.coulomb_soc == null ? null : it.soc - it.coulomb_soc);

function estimateRow(it) {
  const spread = (mean, sigma) => [percent(mean), mean != null && el("span.muted", ` ±${percent(Math.max(2 * sigma, 0.001))}`)];
  const name = el("th", it.estimator);
  if (it.stale || it.declined) {
    return el("tr", name, el("td.muted.words", { colspan: 3 }, it.stale ? "no recent estimate" : it.declined));
  }
  const verdict = it.agrees == null ? "muted" : it.agrees ? "good-text" : "warning-text";
  const sign = it.agrees == null ? "" : it.agrees ? " ✓" : " ✗";
  return el("tr", name, el("td", spread(it.soc, it.soc_sigma)),
    el(`td.${verdict}`, percent(difference(it)) + sign), el("td", spread(it.soh, it.soh_sigma)));
}

function estimates(rows) {
  const headings = ["Estimator", "SOC %, ±2σ", "vs count", "SOH %, ±2σ"].map((text) => el("th", text));
  if (rows.length === 0) return null;
  return el("table.estimates", el("thead", el("tr", headings)), el("tbody", rows.map(estimateRow)));
}

function step(status) {
  const { state, detail, activity, instruction } = status;
  const why = state !== "running" && detail && (state === "waiting" ? `Waiting ${detail}` : detail);
  return el("div.step", el("p.muted", activity), why ? el(`p.${tone(state)}-text`, why) : el("p", instruction));
}

function outlook(status) {
  return [
    status.next_checkup_s > 0 && `Checkup in ${duration(status.next_checkup_s)}`,
    status.time_left_s > 0 && `${duration(status.time_left_s)} left`,
  ].filter(Boolean).join(" · ");
}

export function card(it, steerable) {
  const { status, stale } = it;
  const state = stale ? "stale" : (status?.state ?? "imported");
  const place = status && [status.channel, status.chamber].filter(Boolean).join(" · ");
  return el(`article.card.edge-${tone(state)}${stale ? ".stale" : ""}`, { "data-name": it.cell, "data-state": state },
    el("div.title",
      el("h2", el("a", { href: `cell?${new URLSearchParams({ name: it.cell })}` }, it.cell)),
      el("span.muted", place),
      badge(state, stale ? `no news for ${duration(it.age_s)}` : state)),
    status && step(status),
    el("dl", readings(it)),
    estimates(it.estimates),
    status && el("div.foot", el("span.muted", outlook(status)), steerable && cellButtons(status)));
}

export function eventList(events) {
  const row = (it) => el("li", badge(it.level), el("time.muted", wallTime(new Date(it.at)).join(" ")),
    el("span", it.cell && el("b", `${it.cell}: `), it.message));
  return [el("h2", "Alarms and warnings"), events.length ? el("ul", events.map(row)) : el("p.muted", "None recently.")];
}
