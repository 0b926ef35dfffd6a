// A cell's page: its card, charts that follow the run until they are zoomed, its checkups and its plan.
import { agreementTable, markList, planPanel } from "./about.js";
import { address, go, onAddress } from "./address.js";
import { eventList } from "./alarms.js";
import { get, resource, whyNot } from "./api.js";
import { card } from "./card.js";
import { Chart } from "./chart.js";
import { checkupList, checkupPanel } from "./checkups.js";
import { byId, el, show } from "./dom.js";
import { moment } from "./format.js";
import { markDrawn, watch } from "./frame.js";
import { steer } from "./steer.js";
import { charts } from "./traces.js";

const SPANS_S = { "10 min": 600, "1 h": 3600, "24 h": 86400, "7 days": 604800, All: null };
const SHORTEST_S = 0.2;
const HINT = matchMedia("(pointer: coarse)").matches ? "Draw a finger across a chart to zoom, or tap it to read it."
  : "Drag across a chart to zoom; double-click to go back.";
const FOLLOW = { from_s: null, to_s: null, checkup: null };

const name = address().get("name") ?? "";
const panels = [];
const chosen = () => (/^-?\d+$/.test(address().get("checkup")) ? Number(address().get("checkup")) : null);
const zoomed = () => address().has("from_s") || address().has("to_s");
const span = () => Object.fromEntries((zoomed() ? ["from_s", "to_s"] : ["last_s"]).map((key) => [key, address().get(key)]));
const slices = () => Math.max(100, Math.min(1500, byId("charts").clientWidth - 80));

let own = null;
let shown = null;
let hasTemperature = false;

// The last request for the charts: what it asked for, the news that it has, and when the next may go.
let asked = {};

const plan = resource(() => get("plan", { name }), drawPanels);
const agreement = resource(() => get("agreement", { name }), drawPanels);
let detail = null;

function zoom(fromS, toS) {
  const lengthS = Math.max(SHORTEST_S, toS - fromS);
  if (lengthS >= shown.last_s - shown.first_s) return go({ ...FOLLOW, last_s: null });
  const startS = Math.max(shown.first_s, Math.min(fromS, shown.last_s - lengthS));
  go({ from_s: startS.toFixed(3), to_s: (startS + lengthS).toFixed(3) });
}

/** Moves the ends of the view by these shares of its length. */
function move(fromShare, toShare) {
  if (shown?.from_s == null) return;
  const lengthS = shown.to_s - shown.from_s;
  zoom(shown.from_s + fromShare * lengthS, shown.to_s + toShare * lengthS);
}

/** Says what lies under the cursor: the time, the checkup and its file or test, and any mark. */
function point(timeS, reachS) {
  if (timeS == null || !shown) return void (byId("cursor").textContent = HINT);
  const within = shown.recordings.find((it) => timeS >= it.start_s && timeS <= it.end_s);
  const mark = shown.marks.find((it) => it.time_s != null && Math.abs(it.time_s - timeS) <= reachS);
  byId("cursor").textContent = [moment(timeS, shown.began).join(" "), within?.checkup != null && `checkup ${within.checkup}`,
    mark ? `${mark.kind}: ${mark.text}` : within?.name].filter(Boolean).join(" · ");
}

function remarks() {
  return [
    shown.end_to_end && "The imported files are laid end to end, so the axis leaves out the time between them.",
    shown.checkups.length > 0 && "Checkups are shaded, with their numbers above the voltage.",
    shown.marks.some((it) => it.time_s != null) && "N marks a note, C a change and ! an alarm.",
    !hasTemperature && "No temperature was measured in this span.",
    Object.keys(shown.estimates).length > 0 ? "The pale bands of 2σ are cut at the edge of their chart." : "No estimator has run live on this cell.",
  ].filter(Boolean).join(" ");
}

function drawCharts() {
  if (!shown) return;
  const fromS = shown.from_s ?? 0;
  // A mark made a moment after the last sample belongs at the end of the axis.
  const marks = shown.marks.map((it) => ({ ...it, time_s: it.time_s == null ? null : Math.min(it.time_s, shown.last_s) }));
  const view = { fromS, toS: Math.max(shown.to_s, fromS + SHORTEST_S), began: shown.began, checkups: shown.checkups, marks, chosen: chosen() };
  hasTemperature ||= shown.signals.series.temperature_c.low.some((it) => it != null);
  const capacityAh = own?.nominal_capacity_ah ?? shown.checkups.find((it) => it.capacity_ah)?.capacity_ah;
  charts(shown, slices(), { capacityAh, hasTemperature }).forEach((spec, k) =>
    (panels[k] ??= new Chart(byId("charts"), { zoom, point, reset: () => go(FOLLOW) })).draw(spec, view));
  byId("remarks").textContent = remarks();
}

function drawPanels() {
  const failed = (it, what) => it.error && !it.value && own && el("p.muted", `${what} could not be fetched. ${it.error}`);
  show(byId("plan"), failed(plan, "The plan") || (plan.value && planPanel(plan.value, own?.status)));
  show(byId("agreement"), failed(agreement, "The estimators' record") || (agreement.value && agreementTable(agreement.value)));
  if (!shown) return;
  const number = chosen();
  if (detail?.number !== number) detail = Object.assign(resource(() => get("checkup", { name, checkup: number }), drawPanels), { number });
  if (shown.checkups.some((it) => it.checkup === number)) detail.want("once");
  show(byId("checkup"), checkupPanel(shown.checkups, number, detail.value, detail.error));
  show(byId("checkups"), checkupList(shown, number));
  show(byId("marks"), markList(shown));
}

async function fetchCharts(news) {
  const mine = (asked = { span: JSON.stringify(span()), news, dueAt: Infinity });
  const startedAt = performance.now();
  const history = await get("cell", { name, ...span(), slices: slices() }).catch((error) => error);
  if (mine !== asked) return;
  // A long span costs the bench's computer more, and so is asked for less often.
  mine.dueAt = performance.now() + Math.min(30000, 5 * (performance.now() - startedAt));
  mine.failed = history instanceof Error;
  if (mine.failed) {
    byId("missing").textContent = `${shown ? "The charts are as they were last fetched. " : ""}${whyNot(history)}`;
    return;
  }
  shown = history;
  byId("missing").textContent = history.signals.start_s.length > 0 ? ""
    : history.first_s == null ? "This cell has no samples yet." : "No sample lies in this span. Zoom out to see the nearest.";
  drawCharts();
  drawPanels();
  markDrawn();
}

function follow() {
  for (const button of byId("spans").children) {
    button.setAttribute("aria-pressed", !zoomed() && String(SPANS_S[button.textContent]) === String(address().get("last_s")));
  }
  if (asked.span !== JSON.stringify(span())) fetchCharts(asked.news);
  drawCharts();
  drawPanels();
}

function tool(label, title, action) {
  const button = el("button.choice", { title, "aria-label": title }, label);
  button.addEventListener("click", action);
  return button;
}

byId("spans").append(...Object.entries(SPANS_S).map(([label, lastS]) =>
  tool(label, lastS ? `Follow the last ${label}` : "Follow all", () => go({ ...FOLLOW, last_s: lastS }))));
byId("moves").append(
  tool("←", "Earlier", () => move(-0.5, -0.5)), tool("+", "Zoom in", () => move(0.3, -0.3)),
  tool("−", "Zoom out", () => move(-0.75, 0.75)), tool("→", "Later", () => move(0.5, 0.5)));
byId("charts").addEventListener("keydown", ({ key, shiftKey }) => {
  const sign = { ArrowLeft: -1, ArrowRight: 1 }[key];
  if (sign) panels[0]?.nudge(sign * (shiftKey ? 0.05 : 0.005));
});
onAddress(follow);
point(null);
follow();

watch({ name }, (overview) => {
  own = overview.cells.find((it) => it.cell === name);
  steer(overview);
  show(byId("cell"), own && card(own, overview.running, true));
  show(byId("events"), eventList(overview));
  byId("charts").classList.toggle("old", !!overview.silent && !overview.ended);
  if (own && !overview.silent && !document.hidden) {
    // A zoomed view keeps its samples, but checkups and notes still come, and so is renewed now and then.
    const now = Math.floor(Date.now() / (zoomed() || !own.live ? 10000 : 1));
    const news = JSON.stringify([overview.running || own.live ? now : own.status?.at, own.checkups, own.status?.state]);
    asked.news ??= news;
    if ((asked.failed || news !== asked.news) && performance.now() >= asked.dueAt) fetchCharts(news);
    if (shown) {
      plan.want(String(Math.floor(Date.now() / 15000)));
      agreement.want(news);
    }
  }
  drawPanels();
  return { title: name };
});
