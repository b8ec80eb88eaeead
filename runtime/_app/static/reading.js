// What was read, the reader's questions, and the choice of a sample.

import { byId, fill, html, paragraph, row } from "./dom.js";
import { control } from "./fields.js";
import { changed, choose, setup, state } from "./state.js";

let samples = [];
let lastRead = {};

export function start() {
  byId("sample").addEventListener("change", ({ target }) => useSample(samples[target.selectedIndex] ?? null));
  byId("previous").addEventListener("click", () => step(-1));
  byId("next").addEventListener("click", () => step(1));
  byId("all").addEventListener("click", () => useSample(null));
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
  lastRead = read;
  const isNote = ({ kind }) => kind === "note";
  const names = state.files.map(({ name }) => name).join(", ");
  const count = read.samples?.length > 1 ? `, with ${read.samples.length} samples` : "";
  byId("read").hidden = false;
  byId("read-summary").textContent = `${names}${count}: what was read, and how`;
  fill(byId("read-notes"), read.messages.filter(isNote).map(inParts));
  fill(byId("read-warnings"), read.messages.filter((message) => !isNote(message)).map(paragraph));
  fill(byId("question"), read.error && paragraph({ ...read.error, kind: "error" }));
  ask(read.error?.fields ?? []);
  byId("corner").hidden = !(read.error && read.corner?.length);
  fill(
    byId("corner"),
    html(
      "table",
      {},
      html("caption", {}, "The file begins:"),
      read.corner?.map((cells) => row(cells)),
    ),
  );
  byId("add-file").hidden = read.only_views?.length > 0;
  fill(byId("unit"), control(setup.unit, choose));
  if (!read.error) showSamples(read.samples);
}

// The reader's note on a table is several statements in one line.
function inParts(message) {
  if (!message.parts.length) return paragraph(message);
  const [first, ...others] = message.parts;
  return html(
    "ul",
    { class: "note" },
    [`${message.place}: ${first}`, ...others].map((part) => html("li", {}, part)),
  );
}

const isSet = (value) => value === true || Boolean(value?.length);

// The controls that are asked for, that a warning speaks of or that are set stay in view. The rest are folded away.
export function ask(names) {
  const read = { sheets: [], columns: [], ...lastRead };
  const mentioned = read.messages.filter(({ kind }) => kind === "warning").flatMap(({ fields }) => fields);
  const isInView = ({ name }) => names.includes(name) || mentioned.includes(name) || isSet(state.values[name]);
  const offered =
    read.only_views?.length > 0 ? [] : setup.reading.filter(({ kind }) => kind !== "sheet" || read.sheets.length);
  const focused = byId("read").contains(document.activeElement) && document.activeElement.id;
  const built = (field) => {
    const own = control(field, choose, read);
    own.classList.toggle("asked", names.includes(field.name));
    return own;
  };
  fill(byId("reading"), offered.filter((field) => !isInView(field)).map(built));
  fill(byId("asked"), offered.filter(isInView).map(built));
  if (focused) byId(focused)?.focus({ preventScroll: true });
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
