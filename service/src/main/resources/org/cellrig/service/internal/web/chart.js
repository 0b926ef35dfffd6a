// One uPlot chart. Each trace is filled between its lows and its highs, so every peak shows.
import { el } from "./dom.js";
import { elapsed, fixed, wallTime } from "./format.js";

const MINUTE = 60, HOUR = 3600, DAY = 86400;
const TICKS_S = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30,
  ...[1, 2, 5, 10, 30].map((n) => n * MINUTE), ...[1, 2, 3, 6, 12].map((n) => n * HOUR),
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500, 1000].map((n) => n * DAY)];
const AXIS = { stroke: "#58626c", font: "12px system-ui, sans-serif", grid: { stroke: "#eceef0", width: 1 }, ticks: { show: false } };

/** The day and the time of a moment on a cell's axis. `began` is its zero on the wall clock, or null. */
export function moment(timeS, began) {
  return began ? wallTime(new Date(Date.parse(began) + Math.round(1000 * timeS))) : elapsed(timeS);
}

/** Ticks at round times of the clock that labels them. */
function ticks(fromS, toS, stepS, began) {
  const zoneS = began ? 60 * new Date(Date.parse(began) + 1000 * fromS).getTimezoneOffset() : 0;
  const shiftS = began ? Date.parse(began) / 1000 - zoneS : 0;
  const first = Math.ceil((fromS + shiftS) / stepS);
  const count = Math.floor((toS + shiftS) / stepS) - first + 1;
  return Array.from({ length: Math.min(count, 100) }, (_, k) => (first + k) * stepS - shiftS);
}

function tickLabel(timeS, stepS, began) {
  const [day, time] = moment(timeS, began);
  const shiftS = began ? Date.parse(began) / 1000 : 0;
  if (stepS < 1) return time.slice(3) + ((timeS + shiftS + 1e-4) % 1).toFixed(2).slice(1);
  if (stepS < MINUTE) return time;
  return stepS >= DAY || time === "00:00:00" ? day : time.slice(0, 5);
}

export class Chart {
  #plot = null;
  #shape = "";
  #hidden = new Set();
  #spec;
  #view;

  /** `on` has zoom(fromS, toS) and point(timeS or null). */
  constructor(parent, on) {
    this.on = on;
    this.legend = el("div.legend");
    this.canvas = el("div");
    this.root = parent.appendChild(el("div.chart", this.legend, this.canvas));
    new ResizeObserver(() => this.#plot?.setSize(this.#size())).observe(parent);
  }

  /** `view` has fromS, toS and began. */
  draw(spec, view) {
    this.#spec = spec;
    this.#view = view;
    this.root.hidden = spec.traces.length === 0;
    if (this.root.hidden) return;
    const data = uPlot.join(spec.traces.map((trace) => trace.table));
    const shape = JSON.stringify([spec.title, spec.traces.map((trace) => trace.name)]);
    if (shape === this.#shape) {
      this.#plot.setData(data);
    } else {
      this.#shape = shape;
      this.#build(data);
    }
  }

  #size() {
    return { width: this.canvas.clientWidth, height: this.#spec.height };
  }

  #build(data) {
    const series = [{}];
    const bands = [];
    const keys = this.#spec.traces.map(({ name, colour, dots, table }) => {
      const first = series.length;
      const show = !this.#hidden.has(name);
      const line = { show, stroke: colour, width: 1.25, points: { show: !!dots, size: 7, fill: colour } };
      series.push({ ...line }, { ...line });
      bands.push({ series: [first + 1, first], fill: `${colour}90` });
      if (table.length > 3) {
        // A cold start's wide band must not set the scale.
        const edge = { show, stroke: `${colour}00`, auto: false, points: { show: false } };
        series.push({ ...edge }, { ...edge });
        bands.unshift({ series: [first + 3, first + 2], fill: `${colour}2b` });
      }
      return this.#key(name, colour, first, series.length);
    });
    this.legend.replaceChildren(el("h3", this.#spec.title), ...keys);
    this.#plot?.destroy();
    this.#plot = new uPlot({ ...this.#size(), ...this.#options(), series, bands }, data, this.canvas);
  }

  /** A trace's entry in the legend, which shows its value under the cursor and turns it off and on. */
  #key(name, colour, first, end) {
    if (!name) return el("span", el("output"));
    const key = el("button.key", { "aria-pressed": !this.#hidden.has(name) }, el("i"), name, el("output"));
    key.firstChild.style.background = colour;
    key.addEventListener("click", () => {
      const show = this.#hidden.delete(name);
      if (!show) this.#hidden.add(name);
      key.setAttribute("aria-pressed", show);
      for (let index = first; index < end; index++) this.#plot.setSeries(index, { show });
    });
    return key;
  }

  #options() {
    const room = (plot, low, high) => {
      if (low == null) return [0, 1];
      const [bottom, top] = this.#spec.zero ? [Math.min(low, -1), Math.max(high, 1)] : [low, high];
      const pad = Math.max(0.06 * (top - bottom), 10 ** -this.#spec.decimals);
      return [bottom - pad, top + pad];
    };
    return {
      legend: { show: false },
      padding: [6, 26, 0, 0],
      cursor: { y: false, points: { show: false }, drag: { setScale: false, dist: 5 }, sync: { key: "cell", setSeries: false } },
      scales: { x: { time: false, range: () => [this.#view.fromS, this.#view.toS] }, y: { range: room } },
      axes: [
        {
          ...AXIS, size: 24, gap: 4, space: 64, incrs: TICKS_S,
          splits: (plot, axis, fromS, toS, stepS) => ticks(fromS, toS, stepS, this.#view.began),
          values: (plot, times, axis, space, stepS) => times.map((it) => tickLabel(it, stepS, this.#view.began)),
        },
        { ...AXIS, size: 52, space: 22, values: (plot, values) => values.map((it) => String(it).replace("-", "−")) },
      ],
      hooks: { setSelect: [(plot) => this.#selected(plot)], setCursor: [(plot) => this.#pointed(plot)] },
    };
  }

  #selected(plot) {
    const { left, width } = plot.select;
    if (width > 0) this.on.zoom(plot.posToVal(left, "x"), plot.posToVal(left + width, "x"));
    plot.setSelect({ width: 0, height: 0 }, false);
  }

  #pointed(plot) {
    const timeS = plot.cursor.left >= 0 ? plot.posToVal(plot.cursor.left, "x") : null;
    this.on.point(timeS);
    this.legend.querySelectorAll("output").forEach((output, k) => {
      const [times, lows, highs] = this.#spec.traces[k]?.table ?? [[], [], []];
      const after = times.findIndex((it) => it >= timeS);
      const at = after < 0 ? times.length - 1 : after - (timeS - times[after - 1] < times[after] - timeS);
      const ends = [lows[at], highs[at]].map((it) => fixed(it, this.#spec.decimals));
      output.textContent = timeS == null ? "" : [...new Set(ends)].join(" to ");
    });
  }
}
