// What the user has chosen. It is sent whole with every task, and survives a reload of the page.

export const setup = await (await fetch("setup")).json();

const KEY = location.pathname;
const FIRST_SAMPLE = ""; // until the file has been read; null is all the samples

const forNewData = () => ({
  files: [],
  values: {},
  view: setup.views[0].name,
  hasChosenView: false,
  sample: FIRST_SAMPLE,
  held: {},
  omitted: [],
});

export const state = { ...forNewData(), formula: { text: "", parameters: [] }, ...JSON.parse(sessionStorage.getItem(KEY)) };

export const events = new EventTarget();

// `cause` is the name of the control that was changed. A failure that follows is shown beside it.
export function changed(cause) {
  remember();
  events.dispatchEvent(new CustomEvent("change", { detail: cause }));
}

export function remember() {
  sessionStorage.setItem(KEY, JSON.stringify(state));
}

// Of the choices, only the unit to show is kept.
export function useFiles(files) {
  Object.assign(state, forNewData(), { files, values: { [setup.unit.name]: state.values[setup.unit.name] } });
  changed("files");
}

export const view = () => setup.views.find(({ name }) => name === state.view);

export const hasOwnFormula = () => state.values.model === setup.own_formula && view().fields.some(({ name }) => name === "model");

export function choose(name, value) {
  state.values[name] = value;
  // Another reading has other points, and another model other parameters.
  if (setup.reading.some((field) => field.name === name)) state.omitted = [];
  if (name === "model") state.held = {};
  changed(name);
}

const isPoint = (sample, point) => (entry) => entry[0] === sample && entry[1] === point;

export const isOmitted = (point) => state.omitted.some(isPoint(state.sample, point));

const dataOnShow = () => JSON.stringify([state.files, state.sample, setup.reading.map(({ name }) => state.values[name])]);

// What leaves a point out or brings it back. It does nothing once other data have been chosen, whose points differ.
export function toggler() {
  const data = dataOnShow();
  return (point) => {
    if (data !== dataOnShow()) return;
    const place = state.omitted.findIndex(isPoint(state.sample, point));
    if (place < 0) state.omitted.push([state.sample, point]);
    else state.omitted.splice(place, 1);
    changed("points");
  };
}
