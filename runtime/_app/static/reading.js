// What was read, the reader's questions, and the samples with their points.

import { byId, discloses, fill, html, paragraph, row, table } from "./dom.js";
import { control, fieldNamed } from "./fields.js";
import { changed, choose, isOmitted, setup, state, toggler } from "./state.js";

let samples = [];

export function start() {
  discloses("show-reading", (isShown) => byId("reading").classList.toggle("whole", isShown));
  fill(byId("unit"), control(setup.unit, choose));
  byId("sample").addEventListener("change", ({ target }) => useSample(samples[target.selectedIndex] ?? null));
  byId("previous").addEventListener("click", () => step(-1));
  byId("next").addEventListener("click", () => step(1));
}

export function useSample(name) {
  state.sample = name;
  changed("sample");
}

function step(by) {
  const place = state.sample === null ? (by > 0 ? 0 : -1) : samples.indexOf(state.sample) + by;
  useSample(samples.at(place % samples.length));
}

export function show(read) {
  byId("read").hidden = false;
  fill(byId("read-messages"), read.messages.map(inParts));
  fill(byId("question"), read.error && paragraph({ ...read.error, kind: "error" }));
  showControls(read);
  byId("corner").hidden = !(read.error && read.corner?.length);
  fill(byId("corner"), html("table", {}, html("caption", {}, "The file begins:"), read.corner?.map((cells) => row(cells))));
  byId("points").hidden = Boolean(read.error) || state.sample === null;
  if (read.error) return;
  showSamples(read.samples);
  showPoints(read);
}

// The reader's note on a table is several statements in one line.
function inParts(message) {
  if (!message.parts.length) return paragraph(message);
  const [first, ...others] = message.parts;
  return html("ul", { class: "note" }, [`${message.place}: ${first}`, ...others].map((part) => html("li", {}, part)));
}

// Only the controls that a message speaks of are on show, and those that are set.
function showControls(read) {
  if (read.columns) {
    const offered = setup.reading.filter(({ kind }) => kind !== "sheet" || read.sheets.length);
    fill(byId("reading"), offered.map((field) => control(field, choose, read)));
  }
  const warnings = read.messages.filter(({ kind }) => kind === "warning");
  const mentioned = warnings.flatMap(({ fields }) => fields);
  for (const { name } of setup.reading) {
    const isSet = state.values[name] === true || Boolean(state.values[name]?.length);
    fieldNamed(name)?.classList.toggle("set", isSet || mentioned.includes(name));
  }
  ask(read.error?.fields ?? []);
}

export function ask(names) {
  for (const { name } of setup.reading) fieldNamed(name)?.classList.toggle("asked", names.includes(name));
}

function showSamples(names) {
  if (JSON.stringify(names) !== JSON.stringify(samples)) {
    samples = names;
    const options = document.createDocumentFragment();
    for (const name of [...names, `All ${names.length} samples`]) options.append(html("option", {}, name));
    fill(byId("sample"), options);
  }
  byId("samples").hidden = names.length < 2;
  byId("sample").selectedIndex = state.sample === null ? names.length : names.indexOf(state.sample);
}

function showPoints({ points, point_count: count, headings }) {
  const toggle = toggler();
  const rows = points.map(({ name, cells }, place) => {
    const label = `Use the point at ${cells[0]}`;
    const attributes = { id: `use-${place}`, type: "checkbox", checked: !isOmitted(name), "aria-label": label };
    return row([html("input", { ...attributes, change: () => toggle(name) }), ...cells], { class: isOmitted(name) && "left-out" });
  });
  const omitted = points.filter(({ name }) => isOmitted(name)).length;
  byId("points-summary").textContent = `The ${count} points of ${state.sample}${omitted ? `, ${omitted} left out` : ""}`;
  fill(byId("points-table"), table(["Use", ...headings], rows, count > points.length && `The first ${points.length}`));
}
