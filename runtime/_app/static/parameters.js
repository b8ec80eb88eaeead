// The table of parameters, in which any can be held at a value.

import { byId, fill, html, row, table, withDecimalPoint } from "./dom.js";
import { changed, state } from "./state.js";

const DIGITS = 12; // which hides the rounding in a change of unit

let shape = "";

// The rows are kept while the parameters are the same, since the user may be typing in one.
export function show(parameters = []) {
  const newShape = JSON.stringify(parameters.map(({ name, factor, unit }) => [name, factor, unit]));
  if (newShape !== shape) {
    shape = newShape;
    const rows = parameters.map((parameter) => row(["", "", "", parameter.factor ? entry(parameter) : ""]));
    fill(byId("parameters"), rows.length > 0 && table(["Parameter", "Value", "Standard error", "Hold at"], rows));
  }
  byId("parameters").querySelectorAll("tbody tr").forEach((line, place) => {
    parameters[place].cells.forEach((text, column) => (line.cells[column].textContent = text));
  });
}

export function forget() {
  shape = "";
  fill(byId("parameters"));
}

// A held value is kept in kPa, and typed in the unit that is shown. What is no number is kept for the server to refuse.
function entry({ name, factor, unit }) {
  const change = ({ target }) => {
    const text = withDecimalPoint(target.value.trim());
    if (text) state.held[name] = Number.isFinite(Number(text)) ? Number(text) / factor : text;
    else delete state.held[name];
    changed(`hold-${name}`);
  };
  const held = Object.hasOwn(state.held, name) && state.held[name];
  const value = typeof held === "number" ? Number((held * factor).toPrecision(DIGITS)) : held;
  const attributes = { id: `hold-${name}`, type: "text", inputmode: "decimal", "aria-label": `Hold ${name} at`, value, change };
  return html("div", { "data-field": `hold-${name}` }, html("input", attributes), unit && html("small", {}, unit));
}
