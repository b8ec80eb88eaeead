// Draw a chart that the server describes. Dragging chooses a range, and a measured point is a switch that leaves it out.

import * as d3 from "./d3.js";
import { button, fill, html, stepWithArrows, svg } from "./dom.js";
import { inKey, marker, shape } from "./marks.js";

const TOP = 10,
  LEFT = 58,
  RIGHT = 24,
  LINE = 16,
  LETTER = 6.3; // pixels
const TICK_ROOM = 56;
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

const zooms = new Map(); // so that a plot stays zoomed while its points are edited
let charts = 0;

// `use(names, areUsed)` is told of the points that are switched. `key` tells this plot from the others.
export function figure(chart, key, use) {
  const plot = html("div", { class: "plot" });
  const actions = html("div", { class: "actions" });
  const legend = chart.series
    .filter(({ label }) => label)
    .map((series) => html("span", {}, inKey(series), series.label));
  const place = `${key} ${chart.x.label.split("\n")[0]}`;
  let width = 0;

  const zoomTo = (ends) => {
    if (ends) zooms.set(place, ends);
    else zooms.delete(place);
    redraw();
  };
  const redraw = () => {
    const ends = zooms.get(place);
    const { picture, x } = draw(chart, width, ends, use, (range) =>
      fill(actions, choices(chart, x, range, zoomTo, use)),
    );
    fill(plot, picture);
    const closer = () => zoomTo([0.2, 0.8].map((share) => x.invert(x.range()[0] * (1 - share) + x.range()[1] * share)));
    const hint = chart.series.some(({ names }) => names)
      ? "Click a point to leave it out. Drag to choose a range."
      : "Drag to choose a range.";
    fill(
      actions,
      html("span", { class: "hint" }, hint),
      link("Zoom in", closer, key),
      ends && link("Show all", () => zoomTo(null), `${key}-all`),
    );
  };
  const observer = new ResizeObserver(() => {
    if (!plot.isConnected) return observer.disconnect();
    if (plot.clientWidth > 0 && plot.clientWidth !== width) requestAnimationFrame(fit);
  });
  const fit = () => {
    if (plot.clientWidth === 0) return;
    width = plot.clientWidth;
    redraw();
  };
  observer.observe(plot);
  return Object.assign(html("figure", {}, plot, html("figcaption", {}, legend), actions), { fit });
}

const link = (text, click, key) => button(text, click, { class: "link", id: `zoom-${key}` });

// What can be done with a range of x that was dragged over.
function choices(chart, x, [low, high], zoomTo, use) {
  const within = (role) =>
    chart.series
      .filter((series) => series.role === role && series.names)
      .flatMap((series) => series.names.filter((_, place) => isBetween(series.x[place] ?? chart.x.ends[0], low, high)));
  const [used, omitted] = [within("readings"), within("omitted")];
  const points = (names) => (names.length === 1 ? "this point" : `these ${names.length} points`);
  return [
    button("Zoom to this range", () => zoomTo([low, high])),
    used.length > 0 && button(`Leave out ${points(used)}`, () => use(used, false)),
    omitted.length > 0 && button(`Use ${points(omitted)} again`, () => use(omitted, true)),
    button("Cancel", () => zoomTo(x.isZoomed ? x.domain() : null), { class: "link" }),
  ];
}

const isBetween = (value, low, high) => value >= low - Math.abs(low) * 1e-9 && value <= high;

function draw(chart, width, zoom, use, chooseRange) {
  const labels = chart.x.label.split("\n");
  const names = chart.y.names.map((name) => shortened(name, (width * 0.5) / LETTER));
  const left = names.length ? 24 + LETTER * Math.max(...names.map(({ length }) => length)) : LEFT;
  const right = width - (chart.right ? LEFT : RIGHT);
  const bottom = TOP + Math.max(Math.min(width * 0.56, 380), 220, 18 * names.length);
  const x = Object.assign(scale(chart.x, zoom, [left, right]), { isZoomed: Boolean(zoom) });
  const heights = [chart.y, chart.right].map(
    (axis, side) => axis && scale(axis, zoom && heightsWithin(chart, axis, side, zoom), [bottom, TOP]),
  );
  const heightOf = (series) => heights[Number(series.is_on_right_axis)];

  const frame = { x: left, y: TOP, width: right - left, height: bottom - TOP };
  const clip = `clip-${++charts}`;
  const isSwitch = ({ names }) => names;
  const isAtEdge = (series) => series.shape === "markers" && series.x.includes(null);
  const drawn = (series) => shape(series, x, heightOf(series), chart.x.ends[0]);
  const [axes, brush] = [svg("g", { class: "axes" }), svg("g", { class: "brush" })];
  const picture = svg(
    "svg",
    { width, height: bottom + LINE * (labels.length + 1.8), role: "group", "aria-label": `Plot of ${chart.y.label}` },
    svg("clipPath", { id: clip }, svg("rect", frame)),
    axes,
    svg("rect", { class: "frame", ...frame }),
    brush,
    svg(
      "g",
      { class: "drawn", "clip-path": `url(#${clip})` },
      chart.series.filter((own) => !isSwitch(own) && !isAtEdge(own)).map(drawn),
    ),
    svg("g", { class: "drawn" }, chart.series.filter((own) => !isSwitch(own) && isAtEdge(own)).map(drawn)),
    switches(chart, x, heights[0], use),
    labels.map((text, line) =>
      label(
        shortened(text, width / LETTER),
        Math.min((left + right) / 2, width - (text.length * LETTER) / 2 - 4),
        bottom + LINE * (line + 2.3),
        width,
      ),
    ),
    (names.length === 0 || width > 500) && upright(chart.y.label, 12, (TOP + bottom) / 2),
    chart.right && upright(chart.right.label, width - 4, (TOP + bottom) / 2),
  );

  const add = (axis, transform) => d3.select(axes).append("g").attr("transform", transform).call(axis.tickPadding(6));
  add(ticked(d3.axisBottom(x), chart.x, frame.width / TICK_ROOM).tickSize(-frame.height), `translate(0 ${bottom})`);
  const up = ticked(d3.axisLeft(heights[0]), chart.y, frame.height / 36).tickSize(-frame.width);
  add(names.length ? up.tickValues(names.keys()).tickFormat((place) => names[place]) : up, `translate(${left} 0)`);
  if (chart.right)
    add(ticked(d3.axisRight(heights[1]), chart.right, frame.height / 36).tickSize(0), `translate(${right} 0)`);

  const dragging = d3
    .brushX()
    .extent([
      [left, TOP],
      [right, bottom],
    ])
    .touchable(false); // a finger scrolls the page
  d3.select(brush).call(dragging.on("end", ({ selection }) => selection && chooseRange(selection.map(x.invert))));
  return { picture, x };
}

const shortened = (text, most) => (text.length <= most ? text : `${text.slice(0, most - 1)}…`);
const label = (text, x, y, width) =>
  svg("text", { x: Math.max(x, Math.min((text.length * LETTER) / 2, width / 2)), y, "text-anchor": "middle" }, text);
const upright = (text, x, y) =>
  svg("text", { transform: `translate(${x} ${y}) rotate(-90)`, "text-anchor": "middle" }, text);
const scale = (axis, ends, range) => (axis.is_log ? d3.scaleLog : d3.scaleLinear)(ends ?? axis.ends, range);

// Those of the points and lines in view, with a margin. Undefined leaves the axis as it is.
function heightsWithin(chart, axis, side, [low, high]) {
  const isMeant = (series) => ["line", "markers"].includes(series.shape) && Number(series.is_on_right_axis) === side;
  const values = chart.series
    .filter(isMeant)
    .flatMap((series) =>
      series.y.filter((y, place) => y !== null && isBetween(series.x[place] ?? chart.x.ends[0], low, high)),
    )
    .filter((y) => isBetween(y, ...axis.ends));
  const [least, most] = [Math.min(...values), Math.max(...values)];
  if (axis.names.length > 0 || !(least < most)) return undefined;
  return axis.is_log ? [least / 1.5, most * 1.5] : [least - (most - least) * 0.08, most + (most - least) * 0.08];
}

// No more ticks than have room for their labels.
function ticked(generator, axis, room) {
  const own = generator.scale();
  const [low, high] = own.domain();
  let values = own.ticks(Math.max(2, room / 1.4));
  if (axis.is_log && high > 4 * low) {
    const first = Math.floor(Math.log10(low));
    const decades = Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, place) => first + place);
    const inView = (steps) =>
      decades
        .flatMap((power) => steps.map((step) => Number(`${step}e${power}`)))
        .filter((value) => isBetween(value, low, high));
    values = inView([1, 2, 5]).length <= room ? inView([1, 2, 5]) : inView([1]);
  } else if (axis.is_log) values = d3.scaleLinear([low, high], [0, 1]).ticks(Math.max(2, room / 2));
  const every = Math.ceil(values.length / Math.max(room, 2));
  return generator.tickValues(values.filter((_, place) => place % every === 0)).tickFormat(tickText);
}

function tickText(value) {
  if (value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e5))
    return String(Number(value.toPrecision(6))).replace("-", "−");
  const [digits, power] = value.toExponential().split("e");
  const raised = String(Number(power))
    .replace("-", "⁻")
    .replace(/\d/g, (digit) => SUPERSCRIPTS[digit]);
  return `${digits === "1" ? "" : `${Number(Number(digits).toPrecision(4))}×`}10${raised}`;
}

function switches(chart, x, y, use) {
  const points = chart.series
    .filter(({ names }) => names)
    .flatMap((series) =>
      series.names.map((name, place) => ({ series, name, at: series.x[place], water: series.y[place] })),
    )
    .filter(({ at, water }) => isBetween(at ?? chart.x.ends[0], ...x.domain()) && water !== null)
    .sort((one, other) => (one.at ?? -Infinity) - (other.at ?? -Infinity));
  const built = points.map(({ series, name, at, water }) => {
    const isUsed = series.role === "readings";
    const [across, up] = [x(at ?? chart.x.ends[0]), y(water)];
    const toggle = () => use([name], !isUsed);
    const keydown = (event) => {
      if (![" ", "Enter"].includes(event.key)) return stepWithArrows(event, built);
      event.preventDefault();
      toggle();
    };
    const where = `${Number(water.toPrecision(4))} at ${at === null ? 0 : Number(at.toPrecision(4))}`;
    return svg(
      "g",
      { id: `point-${name}`, role: "checkbox", "aria-checked": String(isUsed), tabindex: -1, click: toggle, keydown },
      svg("title", {}, `${where}: click to ${isUsed ? "leave it out" : "use it again"}`),
      svg("circle", { class: "reach", cx: across, cy: up, r: 1.8 * series.size }),
      marker(series, across, up),
    );
  });
  const stop = built.find(({ id }) => id === document.activeElement.id) ?? built[0];
  stop?.setAttribute("tabindex", 0);
  return built;
}
