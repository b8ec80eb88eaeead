// The table of readings beside the plot, in which each can be corrected or left out.

import { button, byId, fill, html, numberIn, paragraph, row, table } from "./dom.js";
import * as edits from "./edits.js";
import { entryOf, setup, state } from "./state.js";

let read = null;
let readFor = "";
let shape = "";

const unit = () => state.values[setup.unit.name] || "kPa";
const shown = (suction) =>
  unit() === "pF" ? Math.log10(suction / setup.kilopascals.cm) : suction / setup.kilopascals[unit()];
const inKilopascals = (typed) =>
  unit() === "pF" ? 10 ** typed * setup.kilopascals.cm : Math.abs(typed) * setup.kilopascals[unit()];
const written = (value) => (Number.isFinite(value) ? String(Number(value.toPrecision(5))) : "−∞");

// While other data are on their way, these rows must not be taken for theirs.
const dataOnShow = () =>
  JSON.stringify([state.files, state.sample, setup.reading.map(({ name }) => state.values[name])]);
export const isCurrent = () => readFor === dataOnShow();

export function use(found) {
  read = found;
  readFor = dataOnShow();
  show();
}

// The rows are kept while they are the same ones, since the user may be typing in one.
export function show() {
  byId("points").inert = !isCurrent();
  if (!isCurrent()) return;
  byId("points").hidden = state.sample === null || read.points.length === 0;
  const rows = edits.rowsOf(read.points);
  const newShape = JSON.stringify([readFor, rows.length, unit(), read.only_views]);
  if (newShape !== shape) {
    shape = newShape;
    const caption = read.point_count > read.points.length && `The first ${read.points.length}`;
    const lines = [rows.map((_, place) => emptyLines(place)), !isFrozen() && lineToAdd()];
    fill(byId("points-table"), table(["Use", `Suction (${unit()})`, read.water_heading], lines, caption));
    fill(byId("points-message"));
  }
  rows.forEach(showRow);
  const omitted = rows.filter(({ values }) => edits.omission(edits.nameOf(values))).length;
  const count = read.point_count + rows.length - read.points.length;
  byId("points-summary").textContent =
    `The ${count} readings of ${state.sample}${omitted ? `, ${omitted} left out` : ""}`;
  showConductivity();
}

const isFrozen = () => read.only_views.length > 0; // saved results
const rowAt = (place) => edits.rowsOf(read.points)[place];
const cell = (attributes) =>
  html("input", { type: "text", inputmode: "decimal", disabled: isFrozen(), keydown: move, ...attributes });

function emptyLines(place) {
  const name = () => edits.nameOf(rowAt(place).values);
  const use = html("input", {
    id: `use-${place}`,
    type: "checkbox",
    disabled: isFrozen(),
    change: () => edits.setUsed([name()], use.checked),
  });
  const cells = ["Suction", "Water content"].map((what, column) =>
    cell({
      id: `cell-${place}-${column}`,
      "aria-label": `${what} of reading ${place + 1}`,
      change: (event) => correct(event, place, column),
    }),
  );
  const why = html("input", {
    id: `why-${place}`,
    type: "text",
    placeholder: "Why, for the report",
    change: () => edits.giveReason(name(), why.value),
  });
  why.ariaLabel = `Why reading ${place + 1} is left out`;
  const note = html("td", { colspan: 3 }, html("small", { id: `note-${place}` }), why);
  return [row([use, ...cells], { id: `reading-${place}` }), html("tr", { id: `about-${place}`, class: "about" }, note)];
}

function showRow(own, place) {
  const [suction, water] = own.values;
  const leftOut = edits.omission(edits.nameOf(own.values));
  const isOnBranch = own.origin === null || (rowsOnBranch()?.includes(place) ?? true);
  Object.assign(byId(`use-${place}`), {
    checked: !leftOut && isOnBranch,
    ariaLabel: `Use the point at ${written(shown(suction))}`,
  });
  byId(`use-${place}`).disabled = isFrozen() || !isOnBranch;
  [shown(suction), water].forEach((value, column) => setValue(byId(`cell-${place}-${column}`), written(value)));
  byId(`reading-${place}`).className = leftOut || !isOnBranch ? "left-out" : "";

  byId(`about-${place}`).hidden = !leftOut && !own.entry;
  byId(`why-${place}`).hidden = !leftOut;
  setValue(byId(`why-${place}`), leftOut?.[2] ?? "");
  const added = ["Added. ", button("Remove it", () => edits.remove(rowAt(place)), { class: "link" })];
  const corrected = own.origin && `The file has ${written(own.origin[1])} at ${written(shown(own.origin[0]))}.`;
  fill(byId(`note-${place}`), own.entry && (corrected ?? added));
}

// What is being typed is left alone.
function setValue(input, text) {
  if (input !== document.activeElement || input.value === input.dataset.shown) input.value = text;
  if (input.value === text) input.removeAttribute("aria-invalid");
  input.dataset.shown = text;
}

function rowsOnBranch() {
  const hasChoice = byId("field-use_branch") !== null;
  return hasChoice ? read.branches?.[entryOf("values", "use_branch") || "drying"] : undefined;
}

function correct({ target }, place, column) {
  const value = valueIn(target, column);
  if (value === null) return;
  target.dataset.shown = target.value;
  edits.correct(rowAt(place), rowAt(place).values.with(column, value));
}

function lineToAdd() {
  const change = () => {
    if (cells.some(({ value }) => !value.trim())) return;
    const values = cells.map(valueIn);
    if (!values.includes(null)) edits.add(values);
  };
  const cells = ["Suction", "Water content"].map((what, column) =>
    cell({ id: `cell-new-${column}`, "aria-label": `${what} of a new reading`, placeholder: "new", change }),
  );
  return row(["", ...cells]);
}

// In kPa or as a fraction, or null after saying what is wrong.
function valueIn(input, column) {
  const value = numberIn(input.value);
  const isTooWet = column === 1 && value > (read.is_gravimetric ? 10 : 1.2);
  const text = isTooWet ? "type the water content as a fraction, such as 0.36 for 36%" : "type a number, such as 0.25";
  const isWrong = Number.isNaN(value) || isTooWet;
  fill(byId("points-message"), isWrong && paragraph({ kind: "error", text }));
  if (isWrong) input.setAttribute("aria-invalid", "true");
  else input.removeAttribute("aria-invalid");
  return isWrong ? null : column === 0 ? inKilopascals(value) : value;
}

// As in a spreadsheet.
function move(event) {
  const by = { ArrowDown: 1, Enter: 1, ArrowUp: -1 }[event.key];
  if (!by) return;
  const column = [...byId("points-table").querySelectorAll(`[id^=cell-][id$="-${event.target.id.at(-1)}"]`)];
  const next = column[column.indexOf(event.target) + by];
  if (!next) return;
  event.preventDefault();
  next.focus();
  next.select();
}

function showConductivity() {
  const points = state.view === "conductivity" ? read.points_of_k : [];
  const rows = points.map((values, place) => {
    const name = edits.nameOf(values);
    const cells = [written(read.k_is_against_water ? values[0] : shown(values[0])), values[1].toExponential(2)];
    const isUsed = !edits.omission(name, "omitted_k");
    const change = () => edits.setUsed([name], !isUsed, "omitted_k");
    const box = html("input", {
      id: `use-k-${place}`,
      type: "checkbox",
      checked: isUsed,
      "aria-label": `Use the conductivity at ${cells[0]}`,
      change,
    });
    return row([box, ...cells], { class: !isUsed && "left-out" });
  });
  const headings = [
    "Use",
    read.k_is_against_water ? "Water content" : `Suction (${unit()})`,
    read.k_unit ? `K (${read.k_unit})` : "K",
  ];
  fill(byId("k-table"), rows.length > 0 && table(headings, rows, "The readings of conductivity"));
}
