// The first page: whether all is well, whether the estimators agree, and each cell.
import { address, go, onAddress } from "./address.js";
import { eventList } from "./alarms.js";
import { card, cellTable, chamber, difference, stateOf } from "./card.js";
import { byId, choices, el, show } from "./dom.js";
import { count, percent, some } from "./format.js";
import { markDrawn, verdict, watch } from "./frame.js";
import { benchButtons, steer } from "./steer.js";

const FEW_CELLS = 8;
const MOST_CARDS = 24;

function agreement({ cells }) {
  const all = cells.flatMap((it) => it.estimates.map((row) => ({ ...row, cell: it.cell })));
  const compared = all.filter((it) => it.agrees != null);
  if (compared.length === 0) {
    const why = all.length > 0 ? "None is of this moment. Each cell's page compares them over its whole life."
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

let shown = null;

function drawCells() {
  if (!shown) return;
  const { cells, running } = shown;
  const find = address().get("find") ?? "";
  const view = address().get("view") ?? (cells.length > MOST_CARDS ? "table" : "cards");
  const found = cells.filter((it) => [it.cell, it.group, stateOf(it), it.status?.channel, it.status?.chamber]
    .some((text) => text?.toLowerCase().includes(find.trim().toLowerCase())));
  if (byId("find").value !== find) byId("find").value = find;
  byId("choice").hidden = cells.length <= FEW_CELLS && !location.search;
  byId("found").textContent = (find ? `${found.length} of ` : "") + count(cells.length, "cell");
  byId("cells").className = view === "table" ? "panel" : "cards";
  show(byId("views"), choices("view", { cards: "Cards", table: "Table" }, view));
  show(byId("cells"), view === "table" ? cellTable(found, running) : found.map((it) => card(it, running)));
}

byId("find").addEventListener("input", ({ target }) => go({ find: target.value || null }, { replace: true }));
onAddress(drawCells);

watch({ quietWhenWell: false }, (overview) => {
  shown = overview;
  steer(overview);
  drawCells();
  show(byId("chambers"), overview.chambers.map((it) => chamber(it)));
  show(byId("events"), eventList(overview));
  markDrawn();
  return { actions: overview.running && benchButtons(overview.cells), verdict: !overview.ended && agreement(overview) };
});
