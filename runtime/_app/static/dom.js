// Building the page. Text goes in as text nodes, so a user's text can never become markup.

export const byId = (id) => document.getElementById(id);

export const html = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// An attribute whose value is a function is a listener.
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...present(children));
  return element;
}

const present = (children) => children.flat(Infinity).filter((child) => child != null && child !== false);

// Replace what a container holds, and keep the keyboard's place in it.
export function fill(container, ...children) {
  const focused = container.contains(document.activeElement) ? document.activeElement.id : "";
  const { scrollTop } = container;
  container.replaceChildren(...present(children));
  container.scrollTop = scrollTop;
  if (focused) byId(focused)?.focus({ preventScroll: true });
}

export const button = (label, click, attributes) => html("button", { type: "button", click, ...attributes }, label);

export const row = (cells, attributes) =>
  html(
    "tr",
    attributes,
    cells.map((cell) => html("td", {}, cell)),
  );

export function table(headings, rows, caption) {
  const head = html(
    "tr",
    {},
    headings.map((heading) => html("th", { scope: "col" }, heading)),
  );
  return html("table", {}, caption && html("caption", {}, caption), html("thead", {}, head), html("tbody", {}, rows));
}

// A decimal comma is taken unless it could part the thousands, as in 1,500.
export const withDecimalPoint = (text) => (/^-?[1-9]\d{0,2},\d{3}$/.test(text) ? text : text.replace(",", "."));

// NaN for what is none.
export const numberIn = (text) =>
  text.trim() && Number.isFinite(Number(withDecimalPoint(text.trim()))) ? Number(withDecimalPoint(text.trim())) : NaN;

// Only plain words are capitalised, since a message may start with the name of a file or of a parameter.
const STARTS_WITH_A_WORD =
  /^(the|this|there|that|an?|no|type|choose|for|in|it|left|read|one|some|every|only|with|conductivity) /;

export function sentence(text) {
  const opened = STARTS_WITH_A_WORD.test(text) ? text[0].toUpperCase() + text.slice(1) : text;
  return /[.?]$/.test(opened) ? opened : `${opened}.`;
}

export function paragraph({ kind, text }) {
  return html("p", { class: kind }, kind === "warning" && html("b", {}, "Warning: "), sentence(text));
}

// A button that shows and hides something.
export function discloses(id, show) {
  const set = (isShown) => {
    byId(id).setAttribute("aria-expanded", String(isShown));
    show(isShown);
  };
  byId(id).addEventListener("click", () => set(byId(id).getAttribute("aria-expanded") !== "true"));
  return set;
}

// The arrow keys move along a group, of which only one member is a stop for the Tab key.
export function stepWithArrows(event, members) {
  const place = members.indexOf(event.currentTarget);
  const wanted = { ArrowLeft: place - 1, ArrowRight: place + 1, Home: 0, End: members.length - 1 }[event.key];
  if (wanted === undefined) return;
  event.preventDefault();
  event.currentTarget.tabIndex = -1;
  members.at(wanted % members.length).tabIndex = 0;
  members.at(wanted % members.length).focus();
}
