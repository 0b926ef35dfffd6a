// Turns a cell's history into the traces of each chart.
//
// A trace has a name, a colour, and a table of times, lows and highs. One with a band has the
// band's lows and highs as two more columns.

// Okabe and Ito's palette, which suits colour-blind readers.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7a7a7a"];
const REFERENCE = "#1c2126";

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

/** The charts to draw. Those without traces are hidden. */
export function charts(history, slices) {
  const gap = (leastS) => Math.max(leastS, (3 * (history.to_s - history.from_s)) / slices);
  const signal = (name, factor = 1) =>
    [{ name: "", colour: COLOURS[0], table: table(history.signals, [name], factor, gap(SIGNAL_GAP_S)) }];
  const estimators = Object.entries(history.estimates);
  const estimated = (...names) => estimators.map(([name, it], k) =>
    ({ name, colour: COLOURS[k % COLOURS.length], table: table(it, names, 100, gap(ESTIMATE_GAP_S)) }));
  const counted = estimated("coulomb_soc").filter(known).slice(0, 1)
    .map((it) => ({ ...it, name: "Coulomb counting", colour: REFERENCE }));
  const measured = history.checkups.filter((it) => it.soh != null && it.time_s != null)
    .sort((a, b) => a.time_s - b.time_s);
  const sohs = measured.map((it) => 100 * it.soh);
  const inView = measured.some((it) => it.time_s >= history.from_s && it.time_s <= history.to_s);
  const checkups = inView || (measured.length > 1 && estimators.length > 0)
    ? [{ name: "checkups", colour: REFERENCE, dots: true, table: [measured.map((it) => it.time_s), sohs, sohs] }] : [];
  const { low, high } = history.signals.series.current_a;
  const peakA = Math.max(...low.map(Math.abs), ...high.map(Math.abs));
  const [factor, unit] = peakA >= 0.05 || peakA === 0 ? [1, "A"] : peakA >= 5e-5 ? [1e3, "mA"] : [1e6, "µA"];
  return [
    { title: "Voltage (V)", decimals: 4, height: 170, traces: signal("voltage_v") },
    { title: `Current (${unit}), charge positive`, decimals: 3, height: 130, traces: signal("current_a", factor) },
    { title: "Temperature (°C)", decimals: 1, height: 120, traces: signal("temperature_c") },
    { title: "SOC (%), with 2σ", decimals: 1, height: 220, traces: [...counted, ...estimated("soc", "soc_band")] },
    { title: "SOC less Coulomb counting (points)", decimals: 1, height: 150, zero: true, traces: estimated("soc_error") },
    { title: "SOH (%), with 2σ", decimals: 1, height: 170, traces: [...estimated("soh", "soh_band"), ...checkups] },
  ].map((chart) => ({ ...chart, traces: chart.traces.filter(known) }));
}
