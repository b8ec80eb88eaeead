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

export function show({ headline, figures = [], quality = [], messages = [], details = [], equations = [], background = [] }) {
  const isWarning = ({ kind }) => kind === "warning" || kind === "error";
  fill(byId("headline"), headline && answer(headline));
  fill(byId("warnings"), messages.filter(isWarning).map(paragraph));
  fill(byId("figures"), figures.map(figure));
  fill(
    byId("quality"),
    quality.map((line) => html("p", { class: "hint" }, sentence(line))),
    messages.filter((message) => !isWarning(message)).map(paragraph),
  );
  fill(
    byId("details"),
    details.map((block) => (typeof block === "string" ? html("p", { class: "printed" }, block) : listing(block))),
    equations.map((text) => html("pre", { class: "equation" }, text)),
    background.map((text) => html("p", { class: "hint" }, text)),
  );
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

// In a table of models or of samples, each can be chosen.
function listing({ caption, headings, rows, chooses, keys }) {
  const open = (key) => {
    byId(`tab-${state.view}`).focus(); // the table is about to go
    if (chooses === "samples") useSample(key);
    else choose("model", key);
  };
  const link = (text, place) => (chooses ? button(text, () => open(keys[place]), { class: "link" }) : text);
  const lines = rows.map(([first, ...others], place) => row([link(first, place), ...others]));
  for (const line of lines) line.lastChild.colSpan = headings.length - line.cells.length + 1; // why a row failed
  return html("div", { class: "scrolls printed" }, table(headings, lines, caption));
}
