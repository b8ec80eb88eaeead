// Build a figure that the server has drawn. A measured point in it is a switch that leaves it out.

import { html, stepWithArrows, svg } from "./dom.js";
import { toggler } from "./state.js";

export function figure(drawing) {
  const built = element(drawing, html);
  const switches = [...built.querySelectorAll("[role=checkbox]")];
  if (switches.length > 0) connect(switches, built);
  return built;
}

function element([tag, attributes, text, , children], make) {
  const within = tag === "svg" ? svg : make;
  return within(tag, attributes, text, children.map((child) => [element(child, within), child[3]]));
}

function connect(switches, built) {
  const toggle = toggler();
  const across = (point) => point.querySelector(".reach").cx.baseVal.value;
  switches.sort((one, other) => across(one) - across(other));
  for (const point of switches) {
    point.tabIndex = -1;
    point.addEventListener("click", () => toggle(point.dataset.point));
    point.addEventListener("keydown", (event) => {
      if (![" ", "Enter"].includes(event.key)) return stepWithArrows(event, switches);
      event.preventDefault();
      toggle(point.dataset.point);
    });
  }
  (switches.find(({ id }) => id === document.activeElement.id) ?? switches[0]).tabIndex = 0;
  built.lastChild.append(html("span", {}, "Click a point to leave it out."));
}
