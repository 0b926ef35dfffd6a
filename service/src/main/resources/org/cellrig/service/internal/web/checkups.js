// A cell's checkups as a list, and one of them with its curves, its pulses and its files.
import { address, go, hidden } from "./address.js";
import { download, whyNot } from "./api.js";
import { byId, el, table, tell, toast } from "./dom.js";
import { count, duration, fixed, moment, percent, prefixed, scaled, withUnit } from "./format.js";
import { key, pen } from "./pens.js";
import { plot, plotWidth } from "./plot.js";

const TABLES = { samples: "Samples", pulses: "Pulses", dqdv: "dQ/dV" };

const capacity = (it) => withUnit(...prefixed(it.capacity_ah, "Ah", it.capacity_ah));

const csvButton = (checkup, name, label) =>
  el("button", { "data-csv": name, "data-checkup": checkup, "aria-label": `${TABLES[name]} of checkup ${checkup} as CSV` }, label);

/** Picking a checkup zooms to it, with a margin that shows where it begins and ends. */
function pickButton(it, label) {
  const marginS = 0.06 * (it.time_s - it.start_s);
  const span = it.time_s == null ? {} : { "data-from": (it.start_s - marginS).toFixed(3), "data-to": (it.time_s + marginS).toFixed(3) };
  return el("button", { "data-pick": it.checkup, "aria-label": `Show checkup ${it.checkup}`, ...span }, label);
}

export function checkupList({ checkups, began, end_to_end }, chosen) {
  if (checkups.length === 0) return [el("h2", "Checkups"), el("p.muted", "None has ended yet.")];
  const row = (it) => ({
    attributes: { "aria-current": it.checkup === chosen ? "true" : null },
    cells: [pickButton(it, String(it.checkup)), capacity(it), percent(it.soh), fixed(it.cycle, 0),
      it.start_s == null ? "" : moment(it.start_s, began).join(" "), it.start_s == null ? "" : duration(it.time_s - it.start_s),
      [el("p", it.recordings.join(", ")), it.excluded != null && el("p.warning-text", `Kept out of fits: ${it.excluded}`)],
      csvButton(it.checkup, "samples", "CSV")],
  });
  const headings = ["Checkup<", "Capacity", "SOH (%)", "Cycle", end_to_end ? "On the axis at" : "Began", "Lasted", end_to_end ? "Files<" : "Tests<", "Samples"];
  return [el("h2", count(checkups.length, "checkup")), table("Checkups", headings, checkups.map(row))];
}

function curves(detail, typicalAh) {
  if (detail.curves.length === 0) return el("p.muted", "It has no full charge or discharge at a steady current, so there are no curves.");
  const [factor, unit] = typicalAh < 0.1 ? [1e3, "mAh"] : [1, "Ah"];
  const name = (it) => (it.charging ? "charge" : "discharge");
  const how = (it) => (it.current_a === 0 ? ", through its rests" : ` at ${withUnit(...prefixed(Math.abs(it.current_a), "A", typicalAh))}`);
  const line = (it) => ({ ...pen(Number(it.charging)), marker: null });
  const one = (title, xLabel, point) => plot({
    title, xLabel, width: plotWidth(byId("checkup"), 2), instead: "Both curves are hidden.",
    lines: detail.curves.filter((it) => !hidden().has(name(it))).map((it) => ({ pen: line(it), points: it.points.map(point) })),
  });
  return [el("div.legend", detail.curves.map((it) => key(name(it), line(it), how(it)))), el("div.plots",
    one("Voltage (V), smoothed", `Charge from empty (${unit})`, (it) => ({ x: factor * it.charge_ah, y: it.voltage_v })),
    one(`dQ/dV (${unit}/V), smoothed`, "Voltage (V)", (it) => ({ x: it.voltage_v, y: scaled(it.dq_dv_ah_per_v, factor) })))];
}

function pulses(rows, typicalAh) {
  if (rows.length === 0) return el("p.muted", "It has no pulses.");
  const milliohms = (ohms) => fixed(scaled(ohms, 1e3), 2);
  const row = (it) => [percent(it.soc), fixed(it.temperature_c, 1), withUnit(...prefixed(it.current_a, "A", typicalAh)), fixed(it.ocv_v, 4),
    milliohms(it.r0_ohm), milliohms(it.r_1s_ohm), milliohms(it.r_10s_ohm), withUnit(...prefixed(it.power_w, "W", typicalAh))];
  return [el("h3", count(rows.length, "pulse")), table("Pulses",
    ["SOC (%)", "Temperature (°C)", "Current", "OCV (V)", "R0 (mΩ)", "R at 1 s (mΩ)", "R at 10 s (mΩ)", "10 s power"], rows.map(row))];
}

/** `detail` is null until it has come, and `error` says why it has not. */
export function checkupPanel(checkups, chosen, detail, error) {
  const at = checkups.findIndex((it) => it.checkup === chosen);
  if (at < 0) return chosen != null && el("p.muted", `This cell has no checkup ${chosen} that has ended.`);
  const it = checkups[at];
  const offered = ["samples", detail?.pulses.length > 0 && "pulses", detail?.curves.length > 0 && "dqdv"].filter(Boolean);
  const result = it.capacity_ah == null ? "It measured no capacity."
    : `${capacity(it)}, SOH ${withUnit(percent(it.soh), "%")}${detail?.test ? `, by ${detail.test}` : ""}.`;
  return [
    el("div.toolbar", el("h2", `Checkup ${chosen}`),
      el("span.actions", at > 0 && pickButton(checkups[at - 1], "Previous"), checkups[at + 1] && pickButton(checkups[at + 1], "Next"))),
    el("p", result, " ", el("span.muted", it.recordings.join(", "))),
    detail ? [curves(detail, it.capacity_ah), pulses(detail.pulses, it.capacity_ah)] : el("p.muted", error ?? "Analysing…"),
    el("div.toolbar", offered.map((name) => csvButton(chosen, name, `${TABLES[name]} as CSV`))),
  ];
}

document.addEventListener("click", async ({ target }) => {
  const { pick, from, to, csv, checkup } = target.dataset ?? {};
  if (pick) {
    go({ checkup: pick, from_s: from, to_s: to });
    if (!target.closest("#checkup")) byId("history").scrollIntoView();
  } else if (csv) {
    const name = address().get("name");
    toast("Preparing the file…");
    await download("checkup.csv", { name, checkup, table: csv }, `${name}-checkup-${checkup}-${csv}.csv`)
      .catch((error) => tell("No file", el("p", whyNot(error))));
    toast("");
  }
});
