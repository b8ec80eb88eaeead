// The tabs, and the controls of the one that is open.

import { button, byId, fill, html, stepWithArrows } from "./dom.js";
import { control } from "./fields.js";
import { changed, choose, entryOf, hasOwnFormula, setup, state, view } from "./state.js";

const ONLY_SHOW = ["report_k_unit"]; // and so apply to saved results too

let shape = "";

export function showTabs({ views_with_data: withData, hidden_views: hidden, only_views: only }) {
  const isOffered = (name) => (only.length > 0 ? only.includes(name) : !hidden.includes(name) || name === state.view);
  const tabs = setup.views
    .filter(({ name }) => isOffered(name))
    .map(({ name, title }) => {
      const open = () => {
        state.view = name;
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

export const forget = () => (shape = "");

// The controls are kept while they are the same ones, since the user may be typing in one.
export function show(read) {
  const fields = [...view().fields, ...conversion(read)].filter((field) => applies(field, read));
  const newShape = JSON.stringify([state.view, state.sample, state.attachments, fields.map(({ name }) => name)]);
  byId("formula").hidden = !hasOwnFormula();
  if (newShape === shape) return;
  shape = newShape;
  const isFolded = (field) => field.is_folded && !entryOf("values", field.name); // one that is set is never hidden
  const built = (wanted) =>
    fields.filter((field) => Boolean(isFolded(field)) === wanted).map((field) => control(field, choose));
  byId("summary").textContent = view().summary;
  fill(byId("settings"), built(false));
  fill(byId("folded"), built(true));
  byId("more-settings").hidden = !fields.some(isFolded);
}

// For water content by mass. Where a conversion is a choice, what it needs is asked for only then.
function conversion({ is_gravimetric: isGravimetric }) {
  const fields = view().conversion;
  const isOptional = fields[0]?.name === "convert_to";
  if (!isOptional) return fields;
  if (!isGravimetric) return [];
  return entryOf("values", "convert_to") ? fields : fields.slice(0, 1);
}

function applies(field, read) {
  if (read.only_views.length > 0) {
    const isOfComparing = ["suction_error", "use_branch", "convert_to"].includes(field.name);
    return state.view === "properties" ? !isOfComparing : ONLY_SHOW.includes(field.name);
  }
  if (field.name === "use_branch") return Boolean(read.branches);
  return !field.needs_model || state.view !== "fit" || Boolean(state.values.model);
}
