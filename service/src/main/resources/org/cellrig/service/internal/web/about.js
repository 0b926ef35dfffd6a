// What a cell is, its plan and its place in it, what was noted about it, and how its estimators have done.
import { badge } from "./card.js";
import { el, table } from "./dom.js";
import { fixed, percent, prefixed, scaled, when, withUnit } from "./format.js";
import { MARKS } from "./timeaxis.js";

function properties(plan) {
  const { nominal_capacity_ah: ah, empty_v, full_v } = plan;
  const pairs = [["Group", plan.group], ["Type", plan.cell_type], ["Nominal capacity", ah && withUnit(...prefixed(ah, "Ah", ah))],
    ["Cut-offs", full_v && `${empty_v} to ${full_v} V`], ...Object.entries(plan.properties)].filter(([, value]) => value);
  return pairs.length > 0 && el("dl.properties", pairs.map(([name, value]) => el("div", el("dt", name), el("dd", value))));
}

/** One sentence may stand at several places in a protocol. The status does not say which, so each is pointed at. */
function test(it, here, instruction) {
  const present = (step) => here && step.text === instruction;
  const pointer = it.steps.filter(present).length > 1 ? " ◀ one of these" : " ◀";
  const line = (step) =>
    el(`li.depth-${Math.min(step.depth, 3)}`, { "aria-current": present(step) ? "step" : null }, step.text, present(step) && pointer);
  return el("details", { "data-open": here, open: here ? "" : null },
    el("summary", it.protocol, it.temperature_c != null && ` at ${it.temperature_c} °C`, " ", here && badge("here", "the cell is here")),
    el("ul.steps", it.steps.map(line)));
}

export function planPanel(plan, status) {
  const [, stage, name] = status?.activity.match(/^([^:]*)(?:: (.*))?$/) ?? [];
  const tests = (list, word) => list.map((it) => test(it, !!stage?.startsWith(word) && it.protocol === (name ?? word), status?.instruction));
  const content = [
    properties(plan),
    status && plan.checkup.length + plan.aging.length === 0 && el("p.muted", "The study holds no plan for this cell."),
    plan.checkup.length > 0 && [el("h3", plan.every ? `A checkup at the start, and then every ${plan.every}` : "One checkup"), tests(plan.checkup, "checkup")],
    plan.aging.length > 0 && [el("h3", "Between checkups"), tests(plan.aging, "aging")],
    plan.end && el("p", el("b", "It ends "), `after the first checkup at ${plan.end}.`),
  ].filter(Boolean);
  return content.length > 0 && [el("h2", status ? "The cell and its plan" : "The cell"), content];
}

export function markList({ marks, began }) {
  const row = (it) => el("li", badge(it.kind, `${MARKS[it.kind][0]} ${it.kind}`), el("time.muted", when(it.at, began ? null : it.time_s)),
    el("span.message", it.text, it.user && el("span.muted", ` (${it.user})`)));
  const written = marks.filter((it) => it.kind !== "alarm").reverse();
  return written.length > 0 && [el("h2", "Notes and changes"), el("ul.log", { tabindex: 0 }, written.map(row))];
}

export function agreementTable(byEstimator) {
  const points = (fraction, decimals) => fixed(scaled(fraction, 100), decimals);
  const rows = Object.entries(byEstimator).map(([name, it]) =>
    [name, points(it.rms, 2), points(it.bias, 2), percent(it.max), points(it.within_two_sigma, 0), String(it.compared), String(it.declined)]);
  return rows.length > 0 && [
    el("h2", "SOC less Coulomb counting, over the cell's whole life"),
    table("Estimators against Coulomb counting", ["Estimator<", "RMS (points)", "Bias (points)", "Max (points)", "In 2σ (%)", "Compared", "Declined"], rows),
    el("p.muted", "An honest sigma has about 95 % within 2σ. The count is a reference and not the truth: it uses the capacity last measured."),
  ];
}
