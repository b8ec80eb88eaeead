// A formula of the user's own, with a row for each of its parameters.

import { byId, fill, html, row, table } from "./dom.js";
import { changed, state } from "./state.js";

const NO_PARAMETERS = ["psi", "e", "pi", "if", "else", "and", "or", "True"];
const UNITS = [["", "none"], ["kPa", "kPa"], ["1/kPa", "1/kPa"]];

const settings = new Map(state.formula.parameters.map((parameter) => [parameter.name, { ...parameter }]));
let parameters = [];

export function start() {
  byId("formula").dataset.field = "formula";
  byId("formula-text").value = state.formula.text;
  byId("formula-text").addEventListener("input", listParameters);
  byId("formula-text").addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey) return;
    event.preventDefault();
    derive();
  });
  byId("derive").addEventListener("click", derive);
  listParameters();
}

function derive() {
  state.formula = { text: byId("formula-text").value, parameters: structuredClone(parameters) };
  state.held = {};
  byId("derivation").open = true;
  changed("formula");
}

function listParameters() {
  const whole = byId("formula-text").value;
  const isASpec = /^\s*formula\s*:/m.test(whole); // which declares its own parameters
  const text = isASpec ? "" : whole.replace(/^\s*\w+(\(\w+\))?\s*=(?!=)/, "");
  const names = new Set(text.match(/(?<![\w.])[A-Za-z]\w*\b(?!\s*\()/g));
  parameters = [...names]
    .filter((name) => !NO_PARAMETERS.includes(name))
    .map((name) => settings.get(name) ?? { name, unit: likelyUnit(name, text), above: "0", below: "" });
  fill(byId("formula-parameters"), parameters.length > 0 && table(["Name", "Unit", "Above", "Below"], parameters.map(rowOf)));
}

// From how it stands beside psi. The compiler warns of a unit that the formula contradicts.
function likelyUnit(name, text) {
  const beside = (signs) => new RegExp(`\\bpsi\\s*${signs}\\s*${name}\\b|\\b${name}\\s*${signs}\\s*psi\\b(?!\\s*(\\^|\\*\\*))`).test(text);
  if (beside("[-+/<>]=?")) return "kPa";
  return beside("\\*") ? "1/kPa" : "";
}

function rowOf(parameter) {
  const keep = (key) => (event) => settings.set(parameter.name, Object.assign(parameter, { [key]: event.target.value.trim() }));
  const options = UNITS.map(([value, text]) => html("option", { value, selected: value === parameter.unit }, text));
  const limit = (end) =>
    html("input", { type: "text", value: parameter[end], "aria-label": `${parameter.name} is ${end}`, input: keep(end) });
  const unit = html("select", { "aria-label": `Unit of ${parameter.name}`, change: keep("unit") }, options);
  return row([parameter.name, unit, limit("above"), limit("below")]);
}
