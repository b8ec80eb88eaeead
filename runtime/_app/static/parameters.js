// The table of parameters, in which any can be held at a value.

import { byId, fill, html, numberIn, row } from "./dom.js";
import { changed, enter, entryOf, state, variesBySample } from "./state.js";
import { explained } from "./terms.js";

const DIGITS = 12; // which hides the rounding in a change of unit

let shape = "";

// The rows are kept while the parameters are the same, since the user may be typing in one.
export function show(parameters = []) {
  const hasValues = parameters.some(({ cells }) => cells.length > 1);
  const canHold = parameters.some(({ factor }) => factor);
  const newShape = JSON.stringify([
    state.sample,
    hasValues,
    parameters.map(({ name, factor, unit }) => [name, factor, unit]),
  ]);
  const keptAfterMistake = !hasValues && shape === newShape.replace(",false,", ",true,");
  if (newShape !== shape && !keptAfterMistake) {
    shape = newShape;
    const headings = ["Parameter", ...(hasValues ? ["Value", "Standard error"] : []), ...(canHold ? ["Hold at"] : [])];
    const head = html(
      "tr",
      {},
      headings.map((heading) => html("th", { scope: "col" }, heading, explained(heading))),
    );
    const rows = parameters.map((own) =>
      row([
        [html("span"), explained(own.name)],
        ...(hasValues ? ["", ""] : []),
        ...(canHold ? [own.factor ? entry(own) : ""] : []),
      ]),
    );
    fill(byId("parameters"), rows.length > 0 && html("table", {}, html("thead", {}, head), html("tbody", {}, rows)));
  }
  byId("parameters")
    .querySelectorAll("tbody tr")
    .forEach((line, place) => {
      const [name, ...numbers] = parameters[place].cells;
      line.querySelector("span").textContent = name;
      numbers.forEach((text, column) => (line.cells[column + 1].textContent = text));
    });
}

export function forget() {
  shape = "";
  fill(byId("parameters"));
}

// A held value is kept in kPa, and typed in the unit that is shown. What is no number is kept for the server to refuse.
function entry({ name, factor, unit }) {
  const sample = state.sample;
  const change = ({ target }) => {
    const number = numberIn(target.value);
    enter("held", name, Number.isNaN(number) ? target.value.trim() : number / factor, sample);
    changed(`hold-${name}`);
  };
  const held = entryOf("held", name);
  const value = typeof held === "number" ? Number((held * factor).toPrecision(DIGITS)) : held;
  const placeholder = sample === null && variesBySample("held", name) ? "differs" : "free";
  const attributes = {
    id: `hold-${name}`,
    type: "text",
    inputmode: "decimal",
    "aria-label": `Hold ${name} at`,
    value,
    placeholder,
    change,
  };
  return html("div", { "data-field": `hold-${name}` }, html("input", attributes), unit && html("small", {}, unit));
}
