// The study's page: capacity and resistance by group, over cycles or days.
import { address, hidden, onAddress } from "./address.js";
import "./alarms.js";
import { get, resource } from "./api.js";
import { cellLink } from "./card.js";
import { byId, choices, el, show, table } from "./dom.js";
import { capitalised, count, fixed, percent, prefixed, scaled, some, UNKNOWN, withUnit } from "./format.js";
import { markDrawn, watch } from "./frame.js";
import { key, pen } from "./pens.js";
import { plot, plotWidth } from "./plot.js";

const AXES = { cycle: "Cycles", equivalent_cycles: "Equivalent cycles", days: "Days", checkup: "Checkups" };
const LABELS = { cycle: "Aging cycles", equivalent_cycles: "Equivalent full cycles", days: "Days since the first checkup", checkup: "Checkup number" };
const MOST_CELL_KEYS = 12;

const study = resource(() => get("study"), draw);
const resistance = resource(() => get("resistance"), draw);

/** Whether this count tells a cell's checkups apart. Cycles do not, for a cell in storage. */
const ages = (cell, axis) => cell.checkups.every((it) => it[axis] != null) &&
  (cell.checkups.length < 2 || cell.checkups.at(-1)[axis] > cell.checkups[0][axis]);

function plots(cells, axis, nameOf, names) {
  const ohms = new Map(resistance.value?.checkups.map((it) => [`${it.checkup} ${it.cell}`, it.r0_ohm]));
  const typicalAh = cells[0]?.checkups[0].capacity_ah;
  const [factor, unit] = typicalAh < 0.1 ? [1e3, "mAh"] : [1, "Ah"];
  const width = plotWidth(byId("aging"), 3);
  const one = (title, y, instead) => plot({
    title, width, instead, xLabel: LABELS[axis], wholeX: ["cycle", "checkup"].includes(axis),
    lines: cells.map((cell) => ({
      pen: pen(names.indexOf(nameOf(cell))),
      points: cell.checkups.map((it) => ({
        x: it[axis], y: y(it, cell), excluded: it.excluded != null,
        label: `${cell.cell}, checkup ${it.checkup}: ${Number(y(it, cell)?.toPrecision(4))}`,
      })),
    })),
  });
  const none = "Nothing to show on this axis.";
  const unfitted = resistance.error ?? (resistance.value ? capitalised(resistance.value.warnings.join(". ")) : "Fitting…");
  return el("div.plots",
    one(`Capacity (${unit})`, (it) => factor * it.capacity_ah, none),
    one("SOH (%)", (it) => scaled(it.soh, 100), none),
    one("R0 at 50 % SOC (mΩ)", (it, cell) => scaled(ohms.get(`${it.checkup} ${cell.cell}`), 1e3),
      unfitted || "No checkup shown here has pulses that give it."));
}

function latest(cells) {
  const row = (cell) => {
    const last = cell.checkups.at(-1) ?? {};
    const ohm = resistance.value?.checkups.find((it) => it.cell === cell.cell && it.checkup === last.checkup)?.r0_ohm;
    return [cellLink(cell.cell), cell.group ?? UNKNOWN, fixed(last.checkup, 0), withUnit(...prefixed(last.capacity_ah, "Ah", last.capacity_ah)),
      percent(last.soh), fixed(scaled(ohm, 1e3), 2), fixed(last.cycle, 0), fixed(last.equivalent_cycles, 1), fixed(last.days, 1)];
  };
  const sorted = cells.toSorted((a, b) => (a.group ?? "").localeCompare(b.group ?? ""));
  return [el("h2", "At the last measured checkup"), table("Cells at their last checkup",
    ["Cell<", "Group<", "Checkup", "Capacity", "SOH (%)", "R0 (mΩ)", "Cycles", "Equivalent cycles", "Days"], sorted.map(row))];
}

function draw() {
  if (!study.value) return show(byId("aging"), el("p.alarm-text", study.error));
  const all = study.value.map((cell) => ({ ...cell, checkups: cell.checkups.filter((it) => it.capacity_ah != null) }));
  const cells = all.filter((it) => it.checkups.length > 0);
  const grouped = cells.some((it) => it.group != null) || cells.length > MOST_CELL_KEYS;
  const nameOf = (cell) => (grouped ? (cell.group ?? "in no group") : cell.cell);
  const names = [...new Set(cells.map(nameOf))];
  const asked = address().get("over");
  const axis = Object.hasOwn(AXES, asked) ? asked : (Object.keys(AXES).find((it) => cells.every((cell) => ages(cell, it))) ?? "checkup");
  const lacking = cells.filter((it) => !ages(it, axis)).map((it) => it.cell);
  const drawn = cells.filter((it) => ages(it, axis) && !hidden().has(nameOf(it)));
  const remarks = [
    "Each marker is one checkup of one cell, and the lines only join them.",
    cells.some((cell) => cell.checkups.some((it) => it.excluded != null)) && "A hollow one is kept out of fits.",
    lacking.length > 0 && `Left out, since ${AXES[axis].toLowerCase()} do not tell their checkups apart: ${some(lacking)}.`,
    all.length > cells.length && `No measured checkup yet: ${count(all.length - cells.length, "cell")}.`,
    study.error && `Not up to date: ${study.error}`];
  show(byId("aging"),
    el("div.toolbar", el("h2", "Aging"), el("span.actions", choices("over", AXES, axis))),
    cells.length === 0 ? el("p.muted", "No checkup has measured a capacity yet.") : [
      el("div.legend", names.map((name, k) => key(name, pen(k)))),
      plots(drawn, axis, nameOf, names),
      el("p.muted", remarks.filter(Boolean).join(" "))]);
  show(byId("groups"), latest(all));
  markDrawn();
}

onAddress(draw);
addEventListener("resize", draw);
watch({}, (overview) => {
  const news = JSON.stringify(overview.cells.map((it) => [it.cell, it.group, it.checkups, it.capacity_ah]));
  study.want(news);
  resistance.want(news);
  return { title: "Study" };
});
