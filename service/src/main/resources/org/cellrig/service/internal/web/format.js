// Numbers and times as the dashboard spells them. An unknown number is null, and shows as a dash.

export const UNKNOWN = "–";

export function fixed(value, decimals) {
  if (value == null) return UNKNOWN;
  return Number(value.toFixed(decimals)).toFixed(decimals).replace("-", "−");
}

export const percent = (fraction) => fixed(fraction == null ? null : 100 * fraction, 1);

/** A value and its unit. The prefix goes by a typical size, so that it does not change with the value. */
export function prefixed(value, unit, typical) {
  const size = typical || 1;
  const [factor, prefix] = size >= 0.1 ? [1, ""] : size >= 1e-4 ? [1e3, "m"] : [1e6, "µ"];
  return [fixed(value == null ? null : value * factor, 3), prefix + unit];
}

export function duration(seconds) {
  if (seconds == null) return UNKNOWN;
  if (seconds < 120) return `${Math.round(seconds)} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  return seconds < 172800 ? `${fixed(seconds / 3600, 1)} h` : `${fixed(seconds / 86400, 1)} days`;
}

export const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

/** A few names, and how many more there are. */
export function some(names) {
  return names.length <= 4 ? names.join(", ") : `${names.slice(0, 3).join(", ")} and ${names.length - 3} more`;
}

const two = (number) => String(number).padStart(2, "0");

/** The date and the time of day in the browser's zone. */
export function wallTime(date) {
  return [
    `${date.getFullYear()}-${two(date.getMonth() + 1)}-${two(date.getDate())}`,
    `${two(date.getHours())}:${two(date.getMinutes())}:${two(date.getSeconds())}`,
  ];
}

/** Likewise for seconds since the start. */
export function elapsed(seconds) {
  const whole = Math.max(0, Math.floor(seconds + 1e-6));
  return [`day ${Math.floor(whole / 86400)}`, new Date(1000 * whole).toISOString().slice(11, 19)];
}

/** The day and the time of a moment on a cell's axis. `began` is its zero on the wall clock, or null. */
export function moment(timeS, began) {
  return began ? wallTime(new Date(Date.parse(began) + Math.round(1000 * timeS))) : elapsed(timeS);
}

/** When something happened: on a simulated bench's own clock if that is given, or else on the wall's. */
export const when = (at, benchTimeS) => (benchTimeS == null ? wallTime(new Date(at)) : elapsed(benchTimeS)).join(" ");

/** A number with its unit, or only a dash. */
export const withUnit = (text, unit) => (text === UNKNOWN ? text : `${text}\u00a0${unit}`);

export const scaled = (value, factor) => (value == null ? null : factor * value);

export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
