// A plot of one quantity over another, as SVG.
import { el, svg } from "./dom.js";

const HEIGHT = 280;
const MARGIN = { left: 56, right: 14, top: 8, bottom: 40 };
const GAP_PX = 16;
const LEAST_WIDTH_PX = 380;

/** Round ticks that reach over all the values. */
function scale(values, most, whole) {
  const [low, high] = values.reduce(([a, b], it) => [Math.min(a, it), Math.max(b, it)], [Infinity, -Infinity]);
  const rough = Math.max((high - low || Math.abs(high) / 10 || 1) / most, whole ? 1 : 0);
  const step = [1, 2, 5, 10].map((it) => it * 10 ** Math.floor(Math.log10(rough))).find((it) => it >= rough);
  const first = Math.floor(low / step);
  const steps = Math.max(1, Math.ceil(high / step) - first);
  const ticks = Array.from({ length: steps + 1 }, (_, k) => Number(((first + k) * step).toPrecision(12)));
  return { ticks, share: (value) => (value - ticks[0]) / (steps * step) };
}

/** The width of each of so many plots, side by side in a panel as far as they fit. */
export function plotWidth(panel, plots) {
  const room = panel.parentElement.clientWidth - 2 * parseFloat(getComputedStyle(panel.parentElement).paddingLeft) - 32;
  const columns = Math.max(1, Math.min(plots, Math.floor((room + GAP_PX) / (LEAST_WIDTH_PX + GAP_PX))));
  return Math.max(200, Math.floor((room + GAP_PX) / columns - GAP_PX));
}

/**
 * Each line has a pen and points. A point has x and y; one with a `label` gets a marker, which is hollow if it is `excluded`.
 * `instead` is said if there are no points.
 */
export function plot({ title, xLabel, wholeX, lines, width, instead }) {
  const known = lines.map((line) => ({ ...line, points: line.points.filter((it) => it.x != null && it.y != null) }));
  const points = known.flatMap((line) => line.points);
  if (points.length === 0) return el("figure.empty", el("h3", title), el("p.muted", instead));
  const [xs, ys] = [scale(points.map((it) => it.x), width / 80, wholeX), scale(points.map((it) => it.y), 6)];
  const [right, bottom] = [width - MARGIN.right, HEIGHT - MARGIN.bottom];
  const x = (value) => (MARGIN.left + xs.share(value) * (right - MARGIN.left)).toFixed(1);
  const y = (value) => (bottom - ys.share(value) * (bottom - MARGIN.top)).toFixed(1);
  const text = (content, atX, atY, anchor) => svg("text", { x: atX, y: atY, "text-anchor": anchor }, String(content).replace(/^-/, "−"));
  const draw = ({ pen, points: own }) => svg("g", { stroke: pen.colour },
    svg("polyline", {
      points: own.filter((it) => !it.excluded).map((it) => `${x(it.x)},${y(it.y)}`).join(" "),
      fill: "none", "stroke-width": 1.4, "stroke-dasharray": pen.dash.join(" ") || null,
    }),
    own.filter((it) => it.label).map((it) =>
      svg("path", { d: `M${x(it.x)} ${y(it.y)}${pen.marker}`, fill: it.excluded ? "#fff" : pen.colour }, svg("title", it.label))));
  return el("figure", el("h3", title), svg("svg", { width, height: HEIGHT, role: "img", "aria-label": `${title} over ${xLabel}` },
    svg("path.grid", { d: [...xs.ticks.map((it) => `M${x(it)} ${MARGIN.top}V${bottom}`),
      ...ys.ticks.map((it) => `M${MARGIN.left} ${y(it)}H${right}`)].join("") }),
    xs.ticks.map((it) => text(it, x(it), bottom + 16, "middle")),
    ys.ticks.map((it) => text(it, MARGIN.left - 7, Number(y(it)) + 4, "end")),
    text(xLabel, (MARGIN.left + right) / 2, HEIGHT - 6, "middle"),
    known.map(draw)));
}
