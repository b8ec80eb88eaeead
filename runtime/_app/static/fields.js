// The controls that the server describes, and the messages that stand beside them.

import { byId, fill, html, paragraph, withDecimalPoint } from "./dom.js";
import { state } from "./state.js";

// `choose(name, value)` is told of each change. `file` has the sheets and the columns that can be chosen.
export function control(field, choose, file = {}) {
  const id = `field-${field.name}`;
  const value = state.values[field.name];
  const change = (event) => choose(field.name, event.target.value);
  const wrapped = (...parts) =>
    html("div", { class: `field ${isWide(field) ? "wide" : ""}`, "data-field": field.name }, parts);
  const label = html("label", { for: id }, field.label);

  if (field.kind === "switch") {
    return wrapped(tick(field.label, value, (isOn) => choose(field.name, isOn), id));
  }
  if (field.kind === "number") {
    const typed = ({ target }) => choose(field.name, withDecimalPoint(target.value.trim()));
    return wrapped(label, html("input", { id, type: "text", inputmode: "decimal", value, placeholder: field.blank, change: typed }));
  }
  if (field.kind === "columns") {
    return wrapped(ticks(field, [...file.columns, ...field.choices], choose));
  }
  const offered = { sheet: file.sheets?.map((name) => [name, name]), column: file.columns }[field.kind] ?? field.choices;
  const options = [...(field.blank ? [["", field.blank]] : []), ...offered];
  const select = html("select", { id, change }, options.map(([key, text]) => html("option", { value: key }, text)));
  if (options.some(([key]) => key === value)) select.value = value;
  return wrapped(label, select);
}

const isWide = (field) => ["model", "target"].includes(field.name) || ["switch", "columns"].includes(field.kind);

function tick(text, isOn, set, id) {
  const box = html("input", { id, type: "checkbox", checked: Boolean(isOn), change: () => set(box.checked) });
  return html("label", { class: "tick" }, box, " ", text);
}

function ticks(field, options, choose) {
  const chosen = () => state.values[field.name] ?? [];
  const boxes = options.map(([key, text], place) => {
    const set = (isOn) => choose(field.name, [...chosen().filter((other) => other !== key), ...(isOn ? [key] : [])]);
    return tick(text, chosen().includes(key), set, `field-${field.name}-${place}`);
  });
  return html("fieldset", {}, html("legend", {}, field.label), html("div", {}, boxes));
}

export const fieldNamed = (name) => document.querySelector(`[data-field="${CSS.escape(name)}"]`);

export function clearErrors() {
  for (const error of document.querySelectorAll(".beside-its-cause")) error.remove();
  for (const input of document.querySelectorAll("[aria-invalid]")) {
    input.removeAttribute("aria-invalid");
    input.removeAttribute("aria-describedby");
  }
}

// Beside the first of these controls that is on show, or else in the container `otherwise`.
export function showError(error, names, otherwise) {
  const message = paragraph({ ...error, kind: "error" });
  const cause = names.map(fieldNamed).find((field) => field?.offsetParent);
  if (!cause) return fill(byId(otherwise), message);
  Object.assign(message, { id: "mistake", role: "alert" });
  const line = cause.closest("tr"); // a cell is too narrow for it
  if (line) line.after(html("tr", { class: "beside-its-cause" }, html("td", { colspan: line.cells.length }, message)));
  else cause.append(html("div", { class: "beside-its-cause" }, message));
  const input = cause.querySelector("textarea, input, select");
  input.setAttribute("aria-invalid", "true");
  input.setAttribute("aria-describedby", message.id);
  message.scrollIntoView({ block: "nearest" });
}
