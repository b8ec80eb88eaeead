// A term explains itself where it stands: when it is pointed at, focused or clicked.

import { button, byId } from "./dom.js";
import { setup } from "./state.js";

// A small button to put after a label or a heading, or nothing if that needs no explaining.
export function explained(text) {
  const term = text.replace(/ \(.*\)$/, "");
  if (!Object.hasOwn(setup.terms, term)) return null;
  const show = ({ currentTarget }) => {
    const box = Object.assign(byId("explanation"), { textContent: setup.terms[term], hidden: false });
    const { left, bottom } = currentTarget.getBoundingClientRect();
    box.style.left = `${scrollX + Math.max(4, Math.min(left, document.documentElement.clientWidth - box.offsetWidth - 4))}px`;
    box.style.top = `${scrollY + bottom + 4}px`;
  };
  const listeners = { mouseenter: show, focus: show, mouseleave: hide, blur: hide };
  return button("", show, { class: "term", "aria-label": `What is meant by ${term}?`, ...listeners });
}

export const hide = () => (byId("explanation").hidden = true);
