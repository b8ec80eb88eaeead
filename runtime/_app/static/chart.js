// Draw a plot whose geometry the server has worked out. A measured point is a switch that leaves it out.

import { html, stepWithArrows, svg } from "./dom.js";
import { setup, toggler } from "./state.js";

const [LEFT, RIGHT, TOP, BOTTOM] = setup.frame;
const INSIDE = { x: LEFT, y: TOP, width: RIGHT - LEFT, height: BOTTOM - TOP };
const SPARSE = 50; // points; more are drawn smaller

const steepest = (x, y) => svg("circle", { class: "entry", cx: x, cy: y, r: 3 });
const cross = (x, y) => svg("path", { class: "cross", d: `M${x} ${y}m-4 -4l8 8m0 -8l-8 8` });
const diamond = (x, y) => svg("path", { class: "entry", d: `M${x} ${y - 6}l6 6l-6 6l-6 -6z` });
const triangle = (x, y) => svg("path", { class: "dot", d: `M${x - 5} ${y}l9 -5v10z` });
const line = (points, kind) => svg("polyline", { class: kind, points });

export function figure(chart, unit) {
  const label = `${chart.y_label} against suction`;
  const plot = svg("svg", { viewBox: "0 0 520 340", role: "group", "aria-label": label }, axes(chart, unit), points(chart), drawn(chart));
  return html("figure", {}, plot, legend(chart));
}

function axes(chart, unit) {
  return [
    chart.x_ticks.map(([x, text]) => [
      svg("path", { class: "grid", d: `M${x} ${TOP}V${BOTTOM}` }),
      svg("text", { x, y: BOTTOM + 16, "text-anchor": "middle" }, text),
    ]),
    chart.y_ticks.map(([y, text]) => [
      svg("path", { class: "grid", d: `M${LEFT} ${y}H${RIGHT}` }),
      svg("text", { x: LEFT - 5, y, dy: 4, "text-anchor": "end" }, text),
    ]),
    svg("rect", { class: "frame", ...INSIDE }),
    svg("text", { x: (LEFT + RIGHT) / 2, y: 334, "text-anchor": "middle" }, `Suction (${unit})`),
    svg("text", { transform: `translate(12 ${(TOP + BOTTOM) / 2}) rotate(-90)`, "text-anchor": "middle" }, chart.y_label),
  ];
}

// An inner svg clips what it holds to the frame.
function drawn({ interval, band, others, curve, tangent, entry, inflection }) {
  return svg(
    "svg",
    { class: "drawn", ...INSIDE, viewBox: Object.values(INSIDE).join(" ") },
    interval && svg("rect", { class: "interval", ...INSIDE, x: interval[0], width: interval[1] - interval[0] }),
    svg("polygon", { class: "band", points: band }),
    others.map((other) => line(other, "other")),
    line(curve, "curve"),
    tangent && [line(tangent, "tangent"), steepest(...inflection), diamond(...entry)],
  );
}

function points(chart) {
  const radius = chart.points.length > SPARSE ? 2 : 3.3;
  const dot = ({ x, y, at_zero }) => (at_zero ? triangle(x, y) : svg("circle", { class: "dot", cx: x, cy: y, r: radius }));
  if (!chart.points[0]?.name) return chart.points.map(dot);

  const toggle = toggler();
  const all = [...chart.points.map((point) => ({ ...point, isUsed: true })), ...chart.omitted];
  all.sort((one, other) => one.x - other.x || one.y - other.y);
  const switches = all.map((point) => {
    const keydown = (event) => {
      if (![" ", "Enter"].includes(event.key)) return stepWithArrows(event, switches);
      event.preventDefault();
      toggle(point.name);
    };
    const attributes = { id: `point-${point.name}`, role: "checkbox", "aria-checked": String(Boolean(point.isUsed)), tabindex: -1 };
    return svg(
      "g",
      { ...attributes, click: () => toggle(point.name), keydown },
      svg("title", {}, `${point.label}: click to ${point.isUsed ? "leave it out" : "use it again"}`),
      svg("circle", { class: "reach", cx: point.x, cy: point.y, r: 2.5 * radius }),
      point.isUsed ? dot(point) : cross(point.x, point.y),
    );
  });
  (switches.find(({ id }) => id === document.activeElement.id) ?? switches[0]).setAttribute("tabindex", 0);
  return switches;
}

function legend(chart) {
  const key = (mark, text) => html("span", {}, svg("svg", { viewBox: "0 0 22 12", "aria-hidden": "true" }, mark), text);
  const patch = (kind) => svg("rect", { class: kind, width: 22, height: 12 });
  const canOmit = Boolean(chart.points[0]?.name);
  return html(
    "figcaption",
    {},
    chart.points.length > 0 &&
      key(svg("circle", { class: "dot", cx: 11, cy: 6, r: 3.3 }), canOmit ? "measured (click one to leave it out)" : "measured"),
    chart.points.some((point) => point.at_zero) && key(triangle(11, 6), "at zero suction"),
    chart.omitted.length > 0 && key(cross(11, 6), "left out"),
    key([chart.band && patch("band"), line("0,6 22,6", "curve")], chart.title),
    chart.tangent && [
      key(line("0,6 22,6", "tangent"), "its tangent"),
      key(steepest(11, 6), "its steepest point"),
      key(diamond(11, 6), "its air-entry value"),
    ],
    chart.others.length > 0 && key(line("0,6 22,6", "other"), "other plausible models"),
    chart.interval && key(patch("interval"), "the 95% interval"),
  );
}
