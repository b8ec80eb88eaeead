// What the report says of the project and of each sample.

import { byId, fill, html, row, table } from "./dom.js";
import { changed, enter, noted, ownEntryOf, setup, state } from "./state.js";

const MOST_LISTED = 100; // samples; of more, only the one on show has a row

let shape = "";

export const forget = () => (shape = "");

export function show(samples) {
  const listed = samples.length > MOST_LISTED ? samples.filter((name) => name === state.sample) : samples;
  if (JSON.stringify(listed) === shape) return;
  shape = JSON.stringify(listed);
  fill(byId("project-details"), Object.entries(setup.details.project).map(ofProject));
  const columns = Object.entries(setup.details.sample);
  const rows = listed.map((sample) => row([sample, ...columns.map(([key, label]) => ofSample(sample, key, label))]));
  fill(byId("sample-details"), rows.length > 0 && table(["Sample", ...columns.map(([, label]) => label)], rows));
}

// A note is kept as it is typed, so that a reload loses none of it.
function ofProject([key, label]) {
  const id = `detail-${key}`;
  const input = ({ target }) => {
    state.details[key] = target.value;
    noted(id);
  };
  const box = key === "notes" ? html("textarea", { id, rows: 2, input }) : html("input", { id, type: "text", input });
  box.value = state.details[key] ?? "";
  return html("div", { class: `field ${key === "notes" ? "whole" : ""}` }, html("label", { for: id }, label), box);
}

function ofSample(sample, key, label) {
  const name = `${label} of ${sample}`;
  const input = ({ target }) => {
    enter("details", key, target.value, sample);
    noted(name);
  };
  const change = () => key === "depth" && state.sample === null && changed("depth"); // the table of all samples shows it
  return html("input", { type: "text", "aria-label": name, value: ownEntryOf("details", key, sample), input, change });
}
