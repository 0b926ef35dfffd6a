// One uPlot chart over time. Each trace is filled between its lows and its highs, so every peak shows.
import { hidden } from "./address.js";
import { el } from "./dom.js";
import { fixed, UNKNOWN } from "./format.js";
import { key } from "./pens.js";
import { drawMarks, timeAxis } from "./timeaxis.js";
import { valueAt } from "./traces.js";

const AXIS = { stroke: "#58626c", font: "12px system-ui, sans-serif", grid: { stroke: "#0000000f", width: 1 }, ticks: { show: false } };
const REACH_PX = 4;
const LEAST_TOUCH_PX = 12;

export class Chart {
  #plot = null;
  #shape = "";
  #spec;
  #view;

  /** `on` has zoom(fromS, toS), reset() and point(timeS or null, reachS). */
  constructor(parent, on) {
    this.on = on;
    this.legend = el("div.legend");
    this.canvas = el("div");
    this.canvas.addEventListener("dblclick", on.reset);
    this.root = parent.appendChild(el("div.chart", this.legend, this.canvas));
    new ResizeObserver(() => this.#plot?.setSize(this.#size())).observe(parent);
  }

  /** `view` has fromS, toS, began, checkups, marks and the chosen checkup. */
  draw(spec, view) {
    this.#spec = spec;
    this.#view = view;
    this.root.hidden = spec.traces.length === 0;
    if (this.root.hidden) return;
    // Two empty rows at the ends of the view keep the axes standing where there are no samples.
    const data = uPlot.join([...spec.traces.map((trace) => trace.table), [[view.fromS, view.toS]]]);
    const shape = JSON.stringify([spec.title, spec.traces.map((trace) => trace.name)]);
    if (shape !== this.#shape) this.#build(data);
    this.#shape = shape;
    const off = hidden();
    this.#plot.series.forEach((series) => (series.show = !off.has(series.trace)));
    this.legend.querySelectorAll("[data-trace]").forEach((it) => it.setAttribute("aria-pressed", !off.has(it.dataset.trace)));
    this.#plot.setData(data);
  }

  /** Moves the cursor of every chart by a share of the view. */
  nudge(share) {
    const { cursor, over } = this.#plot;
    const left = cursor.left < 0 ? over.clientWidth / 2 : cursor.left + share * over.clientWidth;
    this.#plot.setCursor({ left: Math.max(0, Math.min(over.clientWidth, left)), top: 5 }, true, true);
  }

  #size() {
    return { width: this.canvas.clientWidth, height: this.#spec.height };
  }

  #build(data) {
    const series = [{}];
    const bands = [];
    const keys = this.#spec.traces.map(({ name, pen, spans, table }) => {
      const first = series.length;
      const { colour, dash, width = 1.25 } = pen;
      const line = spans
        ? { trace: name, stroke: colour, paths: () => null, points: { show: true, size: 7, fill: colour } }
        : { trace: name, stroke: colour, width, dash, points: { show: (plot, k) => this.#sparse(plot, k), size: 4, fill: colour } };
      series.push({ ...line }, { ...line });
      if (!spans) bands.push({ series: [first + 1, first], fill: `${colour}90` });
      if (table.length > 3) {
        // A cold start's wide band must not set the scale.
        const edge = { trace: name, stroke: `${colour}00`, auto: false, points: { show: false } };
        series.push({ ...edge }, { ...edge });
        bands.unshift({ series: [first + 3, first + 2], fill: `${colour}2b` });
      }
      return name ? key(name, pen, el("output")) : el("span", el("output"));
    });
    this.legend.replaceChildren(el("h3", this.#spec.title), ...keys);
    this.#plot?.destroy();
    this.#plot = new uPlot({ ...this.#size(), ...this.#options(), series, bands }, data, this.canvas);
    this.#zoomByTouch(this.#plot);
  }

  /** Where samples are few they are dotted, since the line between them was not measured. */
  #sparse(plot, series) {
    return plot.data[series].filter((it) => it != null).length < plot.over.clientWidth / 12;
  }

  #options() {
    const room = (plot, low, high) => {
      if (low == null) return [0, 1];
      const [bottom, top] = this.#spec.zero ? [Math.min(low, -1), Math.max(high, 1)] : [low, high];
      const pad = Math.max(0.06 * (top - bottom), 10 ** -this.#spec.decimals);
      return [bottom - pad, top + pad];
    };
    const fromS = () => this.#view.fromS;
    const toS = () => this.#view.toS;
    const empty = (plot) => !plot.data.slice(1).some((column) =>
      column.some((it, k) => it != null && plot.data[0][k] >= fromS() && plot.data[0][k] <= toS()));
    return {
      legend: { show: false },
      padding: [this.#spec.labelled ? 26 : 6, 26, 0, 0],
      cursor: { y: false, points: { show: false }, drag: { setScale: false, dist: 5 }, sync: { key: "cell", setSeries: false } },
      scales: { x: { time: false, range: () => [fromS(), toS()] }, y: { range: room } },
      axes: [
        { ...AXIS, ...timeAxis(() => this.#view) },
        { ...AXIS, size: 52, space: 22, values: (plot, values) => (empty(plot) ? [] : values.map((it) => String(it).replace("-", "−"))) },
      ],
      hooks: {
        drawClear: [(plot) => drawMarks(plot, this.#view, this.#spec.labelled)],
        setSelect: [(plot) => this.#selected(plot)],
        setCursor: [(plot) => this.#pointed(plot)],
      },
    };
  }

  /** A finger drawn sideways selects a span, as the mouse does. One drawn up or down scrolls the page. */
  #zoomByTouch(plot) {
    let startX = null;
    const x = (event) => Math.max(0, Math.min(plot.over.clientWidth, event.clientX - plot.over.getBoundingClientRect().left));
    const select = (event, done) => {
      if (startX == null) return;
      const width = Math.abs(x(event) - startX);
      plot.setSelect({ left: Math.min(startX, x(event)), top: 0, width: width < LEAST_TOUCH_PX ? 0 : width, height: plot.over.clientHeight }, done);
      if (done) startX = null;
    };
    plot.over.addEventListener("pointerdown", (event) => (startX = event.pointerType === "touch" ? x(event) : null));
    plot.over.addEventListener("pointermove", (event) => select(event, false));
    plot.over.addEventListener("pointerup", (event) => select(event, true));
    plot.over.addEventListener("pointercancel", () => plot.setSelect({ width: 0, height: 0 }, false));
  }

  #selected(plot) {
    const { left, width } = plot.select;
    if (width > 0) this.on.zoom(plot.posToVal(left, "x"), plot.posToVal(left + width, "x"));
    plot.setSelect({ width: 0, height: 0 }, false);
  }

  #pointed(plot) {
    const timeS = plot.cursor.left >= 0 ? plot.posToVal(plot.cursor.left, "x") : null;
    const reachS = (REACH_PX * (this.#view.toS - this.#view.fromS)) / plot.over.clientWidth;
    this.on.point(timeS, reachS);
    this.legend.querySelectorAll("output").forEach((output, k) => {
      const ends = timeS == null ? [] : valueAt(this.#spec.traces[k], timeS, reachS)?.map((it) => fixed(it, this.#spec.decimals));
      output.textContent = ends ? [...new Set(ends)].join(" to ") : UNKNOWN;
    });
  }
}
