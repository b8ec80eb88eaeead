// All the samples in one table, which can be sorted, and in which those to be drawn are ticked.

import { button, byId, fill, html } from "./dom.js";
import { useSample } from "./reading.js";
import { changed, state } from "./state.js";
import { explained } from "./terms.js";

const alphabet = new Intl.Collator(undefined, { numeric: true });
let sorting = { heading: null, isAscending: true };

export function show(overview) {
  if (!overview) return fill(byId("overview"));
  const { headings, rows, drawn } = overview;
  const head = headings.map((heading, column) => {
    const sort = () => {
      sorting = { heading, isAscending: sorting.heading !== heading || !sorting.isAscending };
      show(overview);
    };
    const order = sorting.heading === heading && (sorting.isAscending ? "ascending" : "descending");
    return html(
      "th",
      { scope: "col", "aria-sort": order },
      button(heading, sort, { id: `sort-${column}`, class: "sorts" }),
      explained(heading),
    );
  });
  const lines = sorted(rows, headings.indexOf(sorting.heading)).map((own) =>
    line(own, rows.indexOf(own), drawn, headings.length),
  );
  const caption = html(
    "caption",
    {},
    "Tick the samples to draw. Choose a heading to sort by it, or a sample to work on it.",
  );
  fill(
    byId("overview"),
    html(
      "table",
      {},
      caption,
      html("thead", {}, html("tr", {}, html("th", { scope: "col" }, "Draw"), head)),
      html("tbody", {}, lines),
    ),
  );
}

// A row that has no value comes last either way.
function sorted(rows, column) {
  const lacks = ({ order }) => (order[column] ?? "") === "";
  const compare = (one, other) =>
    typeof one === "number" && typeof other === "number" ? one - other : alphabet.compare(one, other);
  return rows.toSorted(
    (one, other) =>
      lacks(one) - lacks(other) || compare(one.order[column], other.order[column]) * (sorting.isAscending ? 1 : -1),
  );
}

function line({ name, cells: [text, ...others] }, place, drawn, columns) {
  const change = () => {
    state.overlay = [...(state.overlay ?? drawn).filter((other) => other !== name), ...(box.checked ? [name] : [])];
    changed("overlay");
  };
  const box = html("input", {
    id: `draw-${place}`,
    type: "checkbox",
    checked: drawn.includes(name),
    "aria-label": `Draw ${name}`,
    change,
  });
  const open = () => {
    byId("sample").focus(); // the table is about to go
    useSample(name);
  };
  const hasFailed = others.length < columns - 1;
  const cells = others.map((own) => html("td", hasFailed ? { colspan: columns - 1, class: "words" } : {}, own));
  return html(
    "tr",
    {},
    html("td", {}, box),
    html("td", { class: "words" }, button(text, open, { class: "link" })),
    cells,
  );
}
