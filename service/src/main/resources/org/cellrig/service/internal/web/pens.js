// How traces are told apart: by colour, and for those who cannot, by dashes and markers too.
import { hidden } from "./address.js";
import { el, svg } from "./dom.js";

// Okabe and Ito's palette, which suits colour-blind readers.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7a7a7a"];
const DASHES = [[], [7, 3], [2, 2], [9, 3, 2, 3], [4, 5]];

// Paths about a point: a circle, a square, a triangle, a diamond, a triangle on its tip and a bow tie.
const MARKERS = ["m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0 -7 0", "m-3 -3h6v6h-6z", "m0 -4l4 7h-8z", "m0 -4.5l4.5 4.5l-4.5 4.5l-4.5 -4.5z",
  "m0 4l4 -7h-8z", "m-4 -4l8 8v-8l-8 8z"];

export const pen = (k) => ({ colour: COLOURS[k % COLOURS.length], dash: DASHES[k % DASHES.length], marker: MARKERS[k % MARKERS.length] });

/** For what estimates are held against: a broad grey line beneath them, or black dots. */
export const COUNT = { colour: "#a3abb3", dash: [], width: 3.5 };
export const MEASURED = { colour: "#1c2126", dash: [0, 99], marker: MARKERS[0] };

/** A trace's entry in a legend. It hides the trace, and shows it again. */
export function key(name, { colour, dash, marker, width = 2 }, ...more) {
  const sample = svg("svg", { width: 26, height: 10, "aria-hidden": "true" },
    svg("path", { d: "M0 5h26", stroke: colour, "stroke-width": width, "stroke-dasharray": dash.join(" ") || null }),
    marker && svg("path", { d: `M13 5${marker}`, fill: colour }));
  return el("button.key", { "data-trace": name, "aria-pressed": !hidden().has(name) }, sample, name, more);
}
