// A formula of the user's own, with a row for each of its parameters. The server proposes their units and bounds.

import { byId, fill, html, paragraph, row, table } from "./dom.js";
import { clearErrors, showError } from "./fields.js";
import { Cancelled, perform } from "./server.js";
import { changed, forgetHeld, state } from "./state.js";

const UNITS = [
  ["", "none"],
  ["kPa", "kPa"],
  ["1/kPa", "1/kPa"],
];

let parameters = [];

export function start() {
  byId("formula").dataset.field = "formula";
  byId("formula").addEventListener("input", () => byId("panel").classList.add("stale"));
  byId("formula-text").addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey) return;
    event.preventDefault();
    derive();
  });
  byId("derive").addEventListener("click", derive);
}

export function show() {
  byId("formula-text").value = state.formula.text;
  fill(byId("formula-notes"));
  list(state.formula.parameters);
}

async function derive() {
  const text = byId("formula-text").value;
  byId("panel").ariaBusy = "true";
  try {
    const found = await perform("formula", { ...state, formula: { text, parameters } }, "Reading the formula");
    fill(byId("formula-notes"), found.messages.map(paragraph));
    if (found.error) {
      byId("panel").ariaBusy = "false";
      clearErrors();
      return showError(found.error, ["formula"], "failure");
    }
    list(found.parameters);
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    if (error.byUser) byId("panel").ariaBusy = "false";
    return;
  }
  state.formula = { text, parameters: structuredClone(parameters) };
  forgetHeld();
  byId("derivation").open = true;
  changed("formula");
}

function list(rows) {
  parameters = structuredClone(rows);
  fill(
    byId("formula-parameters"),
    parameters.length > 0 && table(["Name", "Unit", "Above", "Below"], parameters.map(rowOf)),
  );
}

function rowOf(parameter) {
  const keep = (key) => (event) => Object.assign(parameter, { [key]: event.target.value.trim(), edited: "yes" });
  const options = UNITS.map(([value, text]) => html("option", { value, selected: value === parameter.unit }, text));
  const limit = (end) =>
    html("input", {
      type: "text",
      value: parameter[end],
      "aria-label": `${parameter.name} is ${end}`,
      input: keep(end),
    });
  const unit = html("select", { "aria-label": `Unit of ${parameter.name}`, change: keep("unit") }, options);
  return row([parameter.name, unit, limit("above"), limit("below")]);
}
