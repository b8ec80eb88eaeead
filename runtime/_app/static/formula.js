// A formula of the user's own, with a row for each of its parameters.

import { byId, fill, html, row, table } from "./dom.js";
import { changed, setup, state } from "./state.js";

const NO_PARAMETERS = ["psi", "e", "pi", "if", "else", "and", "or", "True"];
const SPELLINGS = { ψ: "psi", Ψ: "psi", α: "alpha", β: "beta", γ: "gamma", λ: "lambda", σ: "sigma", "−": "-", "·": "*", "×": "*" };
const UNITS = [["", "none"], ["kPa", "kPa"], ["1/kPa", "1/kPa"]];

const settings = new Map(state.formula.parameters.map((parameter) => [parameter.name, { ...parameter }]));
let parameters = [];

export function start() {
  byId("formula").dataset.field = "formula";
  byId("formula-text").value = state.formula.text;
  byId("formula-text").addEventListener("input", listParameters);
  byId("formula").addEventListener("input", () => byId("panel").classList.add("stale"));
  byId("formula-text").addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey) return;
    event.preventDefault();
    derive();
  });
  byId("derive").addEventListener("click", derive);
  listParameters();
}

function derive() {
  byId("formula-text").value = typed();
  state.formula = { text: typed(), parameters: structuredClone(parameters) };
  state.held = {};
  byId("derivation").open = true;
  changed("formula");
}

const isASpec = (text) => new RegExp(setup.patterns.whole_spec, "m").test(text);

// With the habits of a paper or a spreadsheet, such as ψ or EXP(, put into the formula language.
function typed() {
  const text = byId("formula-text").value;
  if (isASpec(text)) return text;
  return text.replace(/./gu, (sign) => SPELLINGS[sign] ?? sign).replace(/\b[A-Z]{2,}\d*(?=\()/g, (name) => name.toLowerCase());
}

function listParameters() {
  const text = isASpec(typed()) ? "" : typed().replace(new RegExp(setup.patterns.left_side), "");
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
