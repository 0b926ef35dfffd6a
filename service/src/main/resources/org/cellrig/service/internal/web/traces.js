// Turns a cell's history into the traces of each chart.
//
// A trace has a name, a pen, and a table of times, lows and highs. One with a band has the band's
// lows and highs as two more columns. One with spans is a dot for each, and its value holds within that span.
import { COUNT, MEASURED, pen } from "./pens.js";

// Silence is drawn as a gap once it is longer than the longest wait between two stored rows.
const SIGNAL_GAP_S = 900;
const ESTIMATE_GAP_S = 1800;

/** Each slice gives a point at its start and one at its end, both with its extremes. */
function table(slices, names, factor, gapS) {
  const columns = names.flatMap((name) => [slices.series[name].low, slices.series[name].high]);
  const rows = [[], ...columns.map(() => [])];
  const add = (timeS, slice) => {
    if (timeS <= rows[0].at(-1)) timeS = rows[0].at(-1) + 1e-5;
    rows[0].push(timeS);
    columns.forEach((column, k) => rows[k + 1].push(column[slice] == null ? null : factor * column[slice]));
  };
  slices.start_s.forEach((startS, slice) => {
    if (startS - slices.end_s[slice - 1] > gapS) add(startS - gapS, -1);
    add(startS, slice);
    if (slices.end_s[slice] > startS) add(slices.end_s[slice], slice);
  });
  return rows;
}

const known = (trace) => trace.table[1].some((value) => value != null);

/** Which charts and traces there are depends on the cell and not on the span, so that nothing jumps as it moves. */
export function charts(history, slices, { capacityAh, hasTemperature }) {
  const gap = (leastS) => Math.max(leastS, (3 * (history.to_s - history.from_s)) / slices);
  const signal = (name, factor = 1) =>
    [{ name: "", pen: pen(0), table: table(history.signals, [name], factor, gap(SIGNAL_GAP_S)) }];
  const estimated = (...names) => Object.entries(history.estimates).map(([name, it], k) =>
    ({ name, pen: { ...pen(k), marker: null }, table: table(it, names, 100, gap(ESTIMATE_GAP_S)) }));
  const counts = estimated("coulomb_soc");
  const counted = [counts.find(known) ?? counts[0]].filter(Boolean).map((it) => ({ ...it, name: "Coulomb counting", pen: COUNT }));
  const middle = (it) => (it.start_s + it.time_s) / 2;
  const measured = history.checkups.filter((it) => it.soh != null && it.time_s != null).sort((a, b) => middle(a) - middle(b));
  const sohs = measured.map((it) => 100 * it.soh);
  const checkups = measured.length === 0 ? []
    : [{ name: "checkups", pen: MEASURED, spans: measured.map((it) => [it.start_s, it.time_s]), table: [measured.map(middle), sohs, sohs] }];
  const [factor, unit] = !capacityAh || capacityAh >= 0.1 ? [1, "A"] : capacityAh >= 1e-4 ? [1e3, "mA"] : [1e6, "µA"];
  return [
    { title: "Voltage (V)", decimals: 4, height: 200, labelled: true, traces: signal("voltage_v") },
    { title: `Current (${unit}), charge positive`, decimals: 3, height: 140, traces: signal("current_a", factor) },
    { title: "Temperature (°C)", decimals: 1, height: 130, traces: hasTemperature ? signal("temperature_c") : [] },
    { title: "SOC (%), with 2σ", decimals: 1, height: 220, traces: [...counted, ...estimated("soc", "soc_band")] },
    { title: "SOC less Coulomb counting (points)", decimals: 1, height: 160, zero: true, traces: estimated("soc_error") },
    { title: counts.length > 0 ? "SOH (%), with 2σ" : "SOH (%)", decimals: 1, height: 180, traces: [...estimated("soh", "soh_band"), ...checkups] },
  ];
}

/** A trace's lowest and highest value at a time, or null where nothing is drawn within `reachS` of it. */
export function valueAt({ table: [times, lows, highs], spans }, timeS, reachS) {
  const after = times.findIndex((it) => it >= timeS);
  const nearest = after < 0 ? times.length - 1 : after - (timeS - times[after - 1] < times[after] - timeS);
  const within = spans?.findIndex(([fromS, toS]) => timeS >= fromS && timeS <= toS) ?? -1;
  const onLine = !spans && lows[after - 1] != null && lows[after] != null;
  const at = within >= 0 ? within : onLine || Math.abs(times[nearest] - timeS) <= reachS ? nearest : -1;
  return lows[at] == null ? null : [lows[at], highs[at]];
}
