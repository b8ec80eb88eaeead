// The controls that the server describes, and the messages that stand beside them.

import { button, byId, fill, html, paragraph, withDecimalPoint } from "./dom.js";
import { attach } from "./sources.js";
import { entryOf, state, variesBySample } from "./state.js";
import { explained } from "./terms.js";

// `choose(field, value)` is told of each change. `file` has the sheets and the columns that can be chosen.
export function control(field, choose, file = {}) {
  const id = `field-${field.name}`;
  const value = entryOf("values", field.name);
  const blank = state.sample === null && variesBySample("values", field.name) ? "differs between samples" : field.blank;
  const wrapped = (...parts) =>
    html("div", { class: `field ${isWide(field) ? "wide" : ""}`, "data-field": field.name }, parts);
  const label = html("div", { class: "label" }, html("label", { for: id }, field.label), explained(field.label));

  if (field.kind === "switch") {
    return wrapped(
      tick(field.label, value, (isOn) => choose(field, isOn), id),
      explained(field.label),
    );
  }
  if (field.kind === "number" || field.kind === "text") {
    const isNumber = field.kind === "number";
    const change = ({ target }) =>
      choose(field, isNumber ? withDecimalPoint(target.value.trim()) : target.value.trim());
    return wrapped(
      label,
      html("input", { id, type: "text", inputmode: isNumber && "decimal", value, placeholder: blank, change }),
    );
  }
  if (field.kind === "columns") {
    return wrapped(ticks(field, [...file.columns, ...field.choices], choose));
  }
  const both = (names) => names?.map((name) => [name, name]);
  const ofFiles = {
    sheet: both(file.sheets),
    column: file.columns,
    attachment: both(state.attachments.map(({ name }) => name)),
  };
  const options = [...(blank ? [["", blank]] : []), ...(ofFiles[field.kind] ?? field.choices)];
  const change = (event) => choose(field, event.target.value);
  const select = html(
    "select",
    { id, change },
    options.map(([key, text]) => html("option", { value: key }, text)),
  );
  if (options.some(([key]) => key === value)) select.value = value;
  const open =
    field.kind === "attachment" &&
    button("Open its file…", () => attach((name) => choose(field, name)), { class: "link" });
  return wrapped(label, select, open);
}

const isWide = (field) => ["model", "target", "convert_to"].includes(field.name) || field.kind === "columns";

function tick(text, isOn, set, id) {
  const box = html("input", { id, type: "checkbox", checked: Boolean(isOn), change: () => set(box.checked) });
  return html("label", { class: "tick" }, box, " ", text);
}

function ticks(field, options, choose) {
  const chosen = () => state.values[field.name] ?? [];
  const boxes = options.map(([key, text], place) => {
    const set = (isOn) => choose(field, [...chosen().filter((other) => other !== key), ...(isOn ? [key] : [])]);
    return tick(text, chosen().includes(key), set, `field-${field.name}-${place}`);
  });
  return html("fieldset", {}, html("legend", {}, field.label), html("div", {}, boxes));
}

export const fieldNamed = (name) => document.querySelector(`[data-field="${CSS.escape(name)}"]`);

export function clearErrors() {
  for (const error of document.querySelectorAll(".beside-its-cause")) error.remove();
  for (const input of document.querySelectorAll("[aria-describedby=mistake]")) {
    input.removeAttribute("aria-invalid");
    input.removeAttribute("aria-describedby");
  }
}

// Beside the first of these controls that the page has, or else in the container `otherwise`.
export function showError(error, names, otherwise) {
  const message = paragraph({ ...error, kind: "error" });
  const cause = names.map(fieldNamed).find((field) => field && !field.closest("[hidden]"));
  if (!cause) return fill(byId(otherwise), message);
  cause.closest("details")?.setAttribute("open", "");
  Object.assign(message, { id: "mistake", role: "alert" });
  const line = cause.closest("tr"); // a cell is too narrow for it
  if (line) line.after(html("tr", { class: "beside-its-cause" }, html("td", { colspan: line.cells.length }, message)));
  else cause.append(html("div", { class: "beside-its-cause" }, message));
  const input = cause.querySelector("textarea, input, select");
  input.setAttribute("aria-invalid", "true");
  input.setAttribute("aria-describedby", message.id);
  message.scrollIntoView({ block: "nearest" });
}
