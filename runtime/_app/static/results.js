// The tabs with their settings, and the result of an analysis.

import { figure } from "./chart.js";
import { button, byId, fill, html, paragraph, row, sentence, stepWithArrows, table } from "./dom.js";
import { control } from "./fields.js";
import { useSample } from "./reading.js";
import { changed, choose, hasOwnFormula, setup, state, view } from "./state.js";

export function showTabs({ views_with_data: withData, hidden_views: hidden }) {
  const tabs = setup.views
    .filter(({ name }) => !hidden.includes(name) || name === state.view)
    .map(({ name, title }) => {
      const open = () => {
        Object.assign(state, { view: name, hasChosenView: true });
        changed("view");
      };
      return button([title, withData.includes(name) && html("small", {}, "has data")], open, {
        id: `tab-${name}`,
        role: "tab",
        "aria-controls": "panel",
        "aria-selected": String(name === state.view),
        tabindex: name === state.view ? 0 : -1,
        keydown: (event) => stepWithArrows(event, tabs),
      });
    });
  fill(byId("tabs"), tabs);
  byId("panel").setAttribute("aria-labelledby", `tab-${state.view}`);
}

export function showSettings() {
  byId("summary").textContent = view().summary;
  fill(byId("settings"), view().fields.map((field) => control(field, choose)));
  byId("formula").hidden = !hasOwnFormula();
}

export function show({ headline, charts = [], pictures = [], quality = [], messages = [], table: listed, text }) {
  const unit = state.values[setup.unit.name] || setup.unit.blank;
  const isWarning = ({ kind }) => kind === "warning" || kind === "error";
  const images = pictures.map((picture) => html("img", { src: `data:image/svg+xml;base64,${picture}`, alt: `Plot: ${view().title}` }));
  fill(byId("headline"), headline && answer(headline));
  fill(byId("warnings"), messages.filter(isWarning).map(paragraph));
  fill(byId("figures"), charts.map((chart) => figure(chart, unit)), images);
  fill(
    byId("quality"),
    quality.map((line) => html("p", { class: "hint" }, sentence(line))),
    messages.filter((message) => !isWarning(message)).map(paragraph),
  );
  fill(byId("details"), listed && choices(listed), text && [blocks(text), html("p", { class: "hint" }, view().glossary)]);
}

// A method's text has sentences, which may wrap, and tables, whose columns are kept apart by spaces.
function blocks(text) {
  return text
    .match(/(.* {2}.*\n?)+|.+/g)
    .map((block) => (block.includes("  ") ? html("pre", { class: "printed", tabindex: 0 }, block) : html("p", { class: "printed" }, block)));
}

function answer({ value, unit, interval, basis, support }) {
  const withUnit = (text) => (unit === "pF" ? `pF ${text}` : `${text} ${unit}`);
  const range = /\d/.test(interval) ? withUnit(interval) : interval;
  return [
    html("p", { class: "answer" }, "Air-entry value ", html("strong", {}, withUnit(value)), ` 95% interval: ${range}`),
    support &&
      html(
        "p",
        {},
        html("span", { class: `support ${support.word}` }, `Support from the data: ${support.word}.`),
        ` ${support.meaning} `,
        support.advice && sentence(support.advice),
      ),
    html("p", { class: "hint" }, basis),
  ];
}

// A table of models or of samples, each of which can be chosen.
function choices({ caption, headings, rows, chooses, keys }) {
  const open = (key) => {
    byId(`tab-${state.view}`).focus(); // the table is about to go
    if (chooses === "sample") useSample(key);
    else choose("model", key);
  };
  const lines = rows.map(([first, ...others], place) => row([button(first, () => open(keys[place]), { class: "link" }), ...others]));
  return html("div", { class: "scrolls" }, table(headings, lines, caption));
}
