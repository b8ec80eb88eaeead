// The lines, bands and markers of a chart.

import * as d3 from "./d3.js";
import { svg } from "./dom.js";

// Of a marker whose radius is 1.
const OUTLINES = {
  diamond: [
    [0, -1.4],
    [1.4, 0],
    [0, 1.4],
    [-1.4, 0],
  ],
  square: [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ],
  cross: [
    [-1, -1],
    [1, 1],
    [0, 0],
    [1, -1],
    [-1, 1],
    [0, 0],
  ],
  left: [
    [-1, 0],
    [1, -1],
    [1, 1],
  ],
  right: [
    [1, 0],
    [-1, -1],
    [-1, 1],
  ],
  up: [
    [0, -1.2],
    [1.1, 1],
    [-1.1, 1],
  ],
  down: [
    [0, 1.2],
    [1.1, -1],
    [-1.1, -1],
  ],
};
// These two are too dark on a dark page, so the style sheet chooses them.
const THEMED = { "#1c2330": "var(--ink)", "#0072B2": "var(--blue)" };
const FAR = 1e4; // pixels; a band can reach to infinity

const colourOf = ({ colour }) => THEMED[colour] ?? colour;

function painted(element, fill, stroke) {
  Object.assign(element.style, { fill, stroke });
  return element;
}

// An x of null is zero on a logarithmic axis, and stands at the `edge`.
export function shape(series, x, y, edge) {
  const across = series.x.map((value) => x(value ?? edge));
  const up = (value) => Math.max(-FAR, Math.min(FAR, y(value)));
  const has = (values) => (_, place) => values[place] !== null && Number.isFinite(up(values[place]));
  const [bottom, top] = y.range();
  switch (series.shape) {
    case "rule":
      return stroke(series, `M${across[0]} ${top}V${bottom}`);
    case "span":
      return patch(series, `M${across[0]} ${top}V${bottom}H${across[1]}V${top}Z`);
    case "band": {
      const [low, high] = series.y;
      const area = d3.area(
        (at) => at,
        (_, place) => up(low[place]),
        (_, place) => up(high[place]),
      );
      return patch(series, area.defined((at, place) => has(low)(at, place) && has(high)(at, place))(across));
    }
    case "line":
      return stroke(
        series,
        d3
          .line(
            (at) => at,
            (_, place) => up(series.y[place]),
          )
          .defined(has(series.y))(across),
      );
    default: {
      const isInView = (at, place) => has(series.y)(at, place) && at >= x.range()[0] - 0.5;
      return svg(
        "g",
        { class: series.role },
        across.map((at, place) => isInView(at, place) && marker(series, at, up(series.y[place]))),
      );
    }
  }
}

const stroke = (series, d) =>
  painted(
    svg("path", { class: series.role, d, "stroke-width": series.width, "stroke-dasharray": series.dashes.join(" ") }),
    "none",
    colourOf(series),
  );

const patch = (series, d) =>
  painted(svg("path", { class: `patch ${series.role}`, d, opacity: series.opacity }), colourOf(series), "none");

export function marker(series, x, y) {
  const radius = series.size * 0.72;
  const corners = OUTLINES[series.marker]?.map(([across, up]) => `${x + radius * across},${y + radius * up}`);
  const outline = corners ? svg("polygon", { points: corners.join(" ") }) : svg("circle", { cx: x, cy: y, r: radius });
  return painted(outline, series.is_hollow ? "var(--paper)" : colourOf(series), colourOf(series));
}

export function inKey(series) {
  const own = { ...series, role: "" };
  const isPatch = ["band", "span"].includes(own.shape);
  const isMarked = own.shape === "markers" || own.is_marked_in_key;
  const line = !isPatch && own.shape !== "markers" && stroke(own, "M0 7H28");
  return svg(
    "svg",
    { viewBox: "0 0 28 14", "aria-hidden": "true" },
    isPatch && patch(own, "M0 1H28V13H0Z"),
    line,
    isMarked && marker(own, 14, 7),
  );
}
