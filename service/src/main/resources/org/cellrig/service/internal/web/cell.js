// A cell's page: its card, and charts that follow the run until they are zoomed.
import { call, Refusal, watch } from "./api.js";
import { card, eventList, header } from "./card.js";
import { Chart, moment } from "./chart.js";
import { byId, el, show } from "./dom.js";
import { charts } from "./traces.js";

const SPANS_S = { "10 min": 600, "1 h": 3600, "24 h": 86400, "7 days": 604800, All: null };
const SHORTEST_S = 0.2;
const HINT = "Drag across a chart to zoom; double-click to go back.";

// The view is kept in the address, so that it can be bookmarked and Back undoes a zoom.
const address = () => new URLSearchParams(location.search);
const name = address().get("name") ?? "";
const panels = [];
let shown = null;
let fetches = 0;
let dueAt = 0;
let lastFollowed = { last_s: address().get("last_s") };

function go(span) {
  const query = new URLSearchParams({ name });
  for (const [key, value] of Object.entries(span)) if (value != null) query.set(key, value);
  if (!("from_s" in span)) lastFollowed = span;
  if (`?${query}` === location.search) return;
  history.pushState(null, "", `?${query}`);
  refresh();
}

function zoom(fromS, toS) {
  const lengthS = Math.max(SHORTEST_S, toS - fromS);
  if (lengthS >= shown.last_s - shown.first_s) return go({});
  const startS = Math.max(shown.first_s, Math.min(fromS, shown.last_s - lengthS));
  go({ from_s: startS.toFixed(3), to_s: (startS + lengthS).toFixed(3) });
}

/** Moves the ends of the view by these shares of its length. */
function move(fromShare, toShare) {
  if (shown?.from_s == null) return;
  const lengthS = shown.to_s - shown.from_s;
  zoom(shown.from_s + fromShare * lengthS, shown.to_s + toShare * lengthS);
}

function point(timeS) {
  byId("cursor").textContent = timeS == null ? HINT : moment(timeS, shown.began).join(" ");
}

function draw(history, slices) {
  shown = history;
  const view = { fromS: history.from_s, toS: Math.max(history.to_s, history.from_s + SHORTEST_S), began: history.began };
  charts(history, slices).forEach((spec, k) => (panels[k] ??= new Chart(byId("charts"), { zoom, point })).draw(spec, view));
  byId("missing").textContent = history.signals.start_s.length === 0 ? "No samples here."
    : Object.keys(history.estimates).length === 0 ? "No estimator has run live on this cell." : "";
  // Milliseconds from opening the page to its first charts. uPlot paints in a microtask.
  queueMicrotask(() => (document.body.dataset.drawn ??= Math.round(performance.now())));
}

async function refresh() {
  const mine = ++fetches;
  const query = address();
  const startedAt = performance.now();
  dueAt = Infinity;
  for (const button of byId("spans").children) {
    button.setAttribute("aria-pressed", !query.has("from_s") && String(SPANS_S[button.textContent]) === String(query.get("last_s")));
  }
  const slices = Math.max(100, Math.min(1500, byId("charts").clientWidth - 80));
  query.set("slices", slices);
  const history = await call(`api/cell?${query}`).catch((error) => error);
  if (mine !== fetches) return;
  // A long span costs the bench's computer more, and so is asked for less often.
  dueAt = performance.now() + 5 * (performance.now() - startedAt);
  if (history instanceof Error) {
    byId("missing").textContent = history instanceof Refusal ? history.message : "The charts could not be fetched.";
  } else {
    draw(history, slices);
  }
}

function tool(label, title, action) {
  const button = el("button", { title, "aria-label": title }, label);
  button.addEventListener("click", action);
  return button;
}

byId("spans").append(...Object.entries(SPANS_S).map(([label, lastS]) =>
  tool(label, lastS ? `Follow the last ${label}` : "Follow all", () => go({ last_s: lastS }))));
byId("moves").append(
  tool("←", "Earlier", () => move(-0.5, -0.5)), tool("+", "Zoom in", () => move(0.3, -0.3)),
  tool("−", "Zoom out", () => move(-0.75, 0.75)), tool("→", "Later", () => move(0.5, 0.5)));
byId("charts").addEventListener("dblclick", () => go(lastFollowed));
window.addEventListener("popstate", refresh);
point(null);
refresh();

let lastNews;
watch((overview) => {
  const own = overview.cells.find((it) => it.cell === name);
  document.title = `${name} · ${overview.title}`;
  show(byId("header"), header(overview, el("a.actions", { href: "./" }, "← All cells")));
  show(byId("cell"), own && card(own, overview.running));
  show(byId("events"), eventList(overview.events.filter((it) => it.cell === name || it.cell == null)));
  const news = JSON.stringify([own?.status?.at, own?.checkups, own?.estimates]);
  lastNews ??= news;
  const following = !address().has("from_s") && !document.hidden;
  if ((!shown || (following && news !== lastNews)) && own && performance.now() >= dueAt) {
    lastNews = news;
    refresh();
  }
});
