// The time axis of a cell's charts, and what is marked on it: checkups, notes, changes and alarms.
import { moment } from "./format.js";

const MINUTE = 60, HOUR = 3600, DAY = 86400;
const TICKS_S = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30,
  ...[1, 2, 5, 10, 15, 30].map((n) => n * MINUTE), ...[1, 2, 3, 6, 12].map((n) => n * HOUR),
  ...[1, 2, 3, 5, 10, 15, 20, 30, 50, 100, 150, 200, 300, 500, 1000].map((n) => n * DAY)];

export const MARKS = { note: ["N", "#005f96"], change: ["C", "#855400"], alarm: ["!", "#b3261e"] };

/** Ticks at round times of the clock that labels them. */
function ticks(fromS, toS, stepS, began) {
  const zoneS = began ? 60 * new Date(Date.parse(began) + 1000 * fromS).getTimezoneOffset() : 0;
  const shiftS = began ? Date.parse(began) / 1000 - zoneS : 0;
  const first = Math.ceil((fromS + shiftS) / stepS);
  const count = Math.floor((toS + shiftS) / stepS) - first + 1;
  return Array.from({ length: Math.min(count, 100) }, (_, k) => (first + k) * stepS - shiftS);
}

/** The day stands under the first tick, and wherever it changes. For steps of days, the year does. */
function labels(times, stepS, began) {
  const shiftS = began ? Date.parse(began) / 1000 : 0;
  const parts = times.map((timeS) => {
    // Half a day on, a change to summer time cannot move a date back.
    const [day, time] = moment(stepS >= DAY ? timeS + DAY / 2 : timeS, began);
    if (stepS >= DAY) return began ? [day.slice(5), day.slice(0, 4)] : [day, ""];
    if (stepS < 1) return [time.slice(3) + ((timeS + shiftS + 1e-4) % 1).toFixed(2).slice(1), `${day} ${time.slice(0, 2)} h`];
    return [stepS < MINUTE ? time : time.slice(0, 5), day];
  });
  return parts.map(([fine, coarse], k) => (coarse === parts[k - 1]?.[1] ? fine : `${fine}\n${coarse}`));
}

/** uPlot's options for the axis. `view()` has `began`. */
export const timeAxis = (view) => ({
  size: 36, gap: 4, lineGap: 1.2, incrs: TICKS_S,
  space: (plot, axis, fromS, toS, widthPx) => (widthPx < 400 && toS - fromS > 5 * MINUTE ? 46 : 62),
  splits: (plot, axis, fromS, toS, stepS) => ticks(fromS, toS, stepS, view().began),
  values: (plot, times, axis, space, stepS) => labels(times, stepS, view().began),
});

/** Shades each checkup, and draws a line at each mark. A labelled chart has their numbers and letters above it. */
export function drawMarks(plot, { checkups, marks, chosen, fromS, toS }, labelled) {
  const { ctx, bbox } = plot;
  const px = devicePixelRatio;
  const x = (timeS) => plot.valToPos(Math.max(fromS, Math.min(toS, timeS)), "x", true);
  const label = (text, atX, row) => labelled && ctx.fillText(text, atX, bbox.top - (3 + 12 * row) * px);
  ctx.save();
  Object.assign(ctx, { font: `600 ${11 * px}px system-ui, sans-serif`, textAlign: "center", textBaseline: "alphabetic" });
  let freeX = 0;
  for (const it of checkups.filter((one) => one.time_s != null && one.time_s >= fromS && one.start_s <= toS)) {
    const [left, right] = [x(it.start_s), x(it.time_s)];
    ctx.fillStyle = it.checkup === chosen ? "#fff1b8" : it.checkup % 2 ? "#f1f3f6" : "#e9edf2";
    ctx.fillRect(left, bbox.top, right - left, bbox.height);
    ctx.fillStyle = "#8b949d";
    if (right - left > 8 * px) [it.start_s, it.time_s].filter((t) => t > fromS && t < toS).forEach((t) => ctx.fillRect(x(t), bbox.top, px, bbox.height));
    const text = right - left > 80 * px ? `checkup ${it.checkup}` : String(it.checkup);
    const half = ctx.measureText(text).width / 2;
    ctx.fillStyle = "#414a53";
    if ((left + right) / 2 - half < freeX) continue;
    label(text, (left + right) / 2, 0);
    freeX = (left + right) / 2 + half + 8 * px;
  }
  for (const it of marks.filter((one) => one.time_s != null && one.time_s >= fromS && one.time_s <= toS)) {
    ctx.fillStyle = MARKS[it.kind][1];
    ctx.fillRect(x(it.time_s) - px / 2, bbox.top, px, bbox.height);
    label(MARKS[it.kind][0], x(it.time_s), 1);
  }
  ctx.restore();
}
