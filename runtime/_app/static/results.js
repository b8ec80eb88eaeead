// The result of an analysis.

import { figure } from "./chart.js";
import { button, byId, fill, html, paragraph, sentence } from "./dom.js";
import { setUsed } from "./edits.js";
import * as overview from "./overview.js";
import { isCurrent } from "./points.js";
import { choose, state } from "./state.js";
import { explained } from "./terms.js";

const MOST_IN_VIEW = 2; // warnings, so that the plot stays in view

export function show(found) {
  const { headline, doubts = [], messages = [], details = [], equations = [], background = [] } = found;
  const isWarning = ({ kind }) => kind === "warning" || kind === "error";
  const warnings = [...doubts, ...messages].filter(isWarning).map(grouped);
  const rest = warnings.splice(MOST_IN_VIEW);
  fill(byId("headline"), headline && answer(headline));
  fill(
    byId("warnings"),
    warnings,
    rest.length > 0 && html("details", {}, html("summary", {}, `${rest.length} more`), rest),
  );
  fill(byId("remarks"), [...doubts, ...messages].filter((message) => !isWarning(message)).map(grouped));

  const isOfModels = ({ keys }) => keys;
  const [ofSoil, ofModels] = figures(found);
  fill(byId("details"), details.filter((block) => !isOfModels(block)).map(detail));
  fill(byId("models-body"), details.filter(isOfModels).map(detail), ofModels);
  byId("models").hidden = !details.some(isOfModels);
  showFigures(ofSoil);
  overview.show(found.overview);
  byId("parameters-of").textContent = found.parameters_of ?? "";
  fill(
    byId("equations"),
    equations.map((text) => html("pre", { class: "equation" }, text)),
  );
  fill(
    byId("method-body"),
    background.map((text) => html("p", { class: "hint" }, text)),
  );
  byId("method").hidden = background.length === 0;
}

// Those of the soil, and any that has a row for each model.
function figures({ figures: charts = [], aliases = {} }) {
  const sample = state.sample;
  const use = (names, areUsed) =>
    sample === state.sample &&
    isCurrent() &&
    setUsed(
      names.map((name) => aliases[name] ?? name),
      areUsed,
    );
  const built = charts.map((chart, place) => figure(chart, [state.view, sample, place].join("-"), use));
  return [false, true].map((hasRows) => built.filter((_, place) => charts[place].y.names.length > 0 === hasRows));
}

// A figure is drawn once it knows its width, and only then can a point of it have the keyboard again.
function showFigures(built) {
  const focused = byId("figures").contains(document.activeElement) && document.activeElement.id;
  fill(byId("figures"), built);
  for (const own of built) own.fit();
  if (focused) byId(focused)?.focus({ preventScroll: true });
}

function answer({ value, unit, interval, basis, verdict }) {
  const withUnit = (text) => (unit === "pF" ? `pF ${text}` : `${text} ${unit}`);
  const range = /\d/.test(interval) ? withUnit(interval) : interval;
  const number = html("strong", {}, withUnit(value));
  return html(
    "div",
    { class: `verdict ${verdict.word}` },
    html(
      "p",
      { class: "answer" },
      "Air-entry value",
      explained("Air-entry value"),
      number,
      html("span", {}, `95% interval: ${range}`),
    ),
    html("p", {}, html("b", { class: "word" }, `${verdict.title}.`), ` ${verdict.reason}`, explained("Verdict")),
    html("p", {}, html("b", {}, "Next: "), verdict.next_step),
    html("p", { class: "hint" }, basis),
  );
}

function grouped(message) {
  const shown = paragraph(message);
  if (!message.count) return shown;
  const others = message.alike.map((text) => html("li", {}, sentence(text)));
  return html(
    "div",
    { class: message.kind },
    [...shown.childNodes],
    html("details", {}, html("summary", {}, `${message.count} more like it`), html("ul", {}, others)),
  );
}

function detail(block) {
  if (block.heading !== undefined) return html("h3", {}, block.heading);
  return block.text === undefined ? listing(block) : html("p", {}, block.text);
}

// In a table of models, each can be chosen.
function listing({ caption, headings, rows, keys, of_words: areWords }) {
  const open = (key) => {
    byId(`tab-${state.view}`).focus(); // the table is about to go
    choose({ name: "model" }, key);
  };
  const canChoose = keys && byId("field-model");
  const side = (column) => ({ class: areWords[column] && "words" });
  const lines = rows.map(([first, ...others], place) => {
    const name = canChoose ? button(first, () => open(keys[place]), { class: "link" }) : [first, explained(first)];
    const cells = [name, ...others].map((text, column) => html("td", side(column), text));
    cells.at(-1).colSpan = headings.length - others.length; // why a row failed
    return html("tr", {}, cells);
  });
  const head = headings.map((heading, column) =>
    html("th", { scope: "col", ...side(column) }, heading, explained(heading)),
  );
  const table = html(
    "table",
    {},
    canChoose && html("caption", {}, caption),
    html("thead", {}, html("tr", {}, head)),
    html("tbody", {}, lines),
  );
  return html("div", { class: "scrolls" }, table);
}
