// What the user has chosen. It is sent whole with every task, survives a reload, and is what a project file holds.

export const setup = await (await fetch("setup")).json();

const KEY = location.pathname;
const FIRST_SAMPLE = ""; // until the file has been read; null is all the samples
const MOST_STEPS = 100; // that can be undone
const ONLY_LOOKING = ["view", "sample"]; // which are no work to undo or to save

const blank = () => ({
  files: [],
  attachments: [],
  view: setup.views[0].name,
  sample: FIRST_SAMPLE,
  overlay: null,
  values: {},
  held: {},
  details: {},
  own: [], // {sample, values, held, details}: each takes the place of a shared one
  formula: { text: "", parameters: [] },
  omitted: [], // [sample, point, reason]
  omitted_k: [],
  corrected: [], // [sample, the file's point, the right one]
  added: [], // [sample, point]
});

const kept = JSON.parse(sessionStorage.getItem(KEY));
export const state = { ...blank(), ...kept?.state };
const steps = kept?.steps ?? { back: [], forward: [], isSaved: true };
let last = JSON.stringify(state);
let lastBox = null;

export const events = new EventTarget();
const announce = (kind, detail) => events.dispatchEvent(new CustomEvent(kind, { detail }));

// `cause` is the name of the control that was changed. A failure that follows is shown beside it.
export function changed(cause) {
  if (ONLY_LOOKING.includes(cause)) remember();
  else noted();
  announce("change", cause);
}

// A change that can be undone, but needs no new analysis. The letters that are typed into one `box` make one step.
export function noted(box = null) {
  if (JSON.stringify(state) !== last) {
    if (box === null || box !== lastBox) steps.back = [...steps.back, last].slice(-MOST_STEPS);
    Object.assign(steps, { forward: [], isSaved: false });
    lastBox = box;
  }
  remember();
}

export function remember() {
  last = JSON.stringify(state);
  try {
    sessionStorage.setItem(KEY, JSON.stringify({ state, steps }));
  } catch {
    // The browser's store is full. The work matters more than its history.
    sessionStorage.setItem(KEY, JSON.stringify({ state, steps: { ...steps, back: [], forward: [] } }));
  }
  announce("steps");
}

export const history = () => ({
  canUndo: steps.back.length > 0,
  canRedo: steps.forward.length > 0,
  isSaved: steps.isSaved,
});

export function markSaved() {
  steps.isSaved = true;
  remember();
}

export const undo = () => step(steps.back, steps.forward);
export const redo = () => step(steps.forward, steps.back);

function step(from, to) {
  if (from.length === 0) return;
  to.push(last);
  Object.assign(state, JSON.parse(from.pop()));
  steps.isSaved = false;
  lastBox = null;
  remember();
  announce("change", "everything");
}

// A file takes the place of one with its name, and the work on it stays. Other files start a new project.
export function useFiles(files, areAdded) {
  const isKnown = (file) => state.files.some(({ name }) => name === file.name);
  if (areAdded || files.every(isKnown)) {
    const renewed = state.files.map((old) => files.find(({ name }) => name === old.name) ?? old);
    state.files = [...renewed, ...files.filter((file) => !isKnown(file))];
  } else {
    const values = { [setup.unit.name]: state.values[setup.unit.name] };
    Object.assign(state, blank(), { files, values, formula: state.formula });
  }
  changed("everything");
}

export function startAfresh() {
  Object.assign(state, blank());
  changed("everything");
}

export function useProject(project) {
  Object.assign(state, blank(), project);
  changed("everything");
  markSaved();
}

export const view = () => setup.views.find(({ name }) => name === state.view);

export const hasOwnFormula = () =>
  state.values.model === setup.own_formula && view().fields.some(({ name }) => name === "model");

// `part` is values, held or details.
const ownOf = (sample) => state.own.find((own) => own.sample === sample);

export function entryOf(part, name, sample = state.sample) {
  const own = ownOf(sample)?.[part];
  return own && Object.hasOwn(own, name) ? own[name] : Object.hasOwn(state[part], name) ? state[part][name] : undefined;
}

export const ownEntryOf = (part, name, sample) => ownOf(sample)?.[part][name] ?? "";

export const variesBySample = (part, name) => state.own.some((own) => Object.hasOwn(own[part], name));

// For one sample. For null, it is set for all of them.
export function enter(part, name, value, sample) {
  if (sample === null) {
    state[part][name] = value;
    for (const own of state.own) delete own[part][name];
    return;
  }
  if (!ownOf(sample)) state.own.push({ sample, values: {}, held: {}, details: {} });
  ownOf(sample)[part][name] = value;
  if (value === "" && (state[part][name] ?? "") === "") delete ownOf(sample)[part][name];
}

export function choose({ name, is_of_sample: isOfSample }, value) {
  enter("values", name, value, isOfSample ? state.sample : null);
  if (name === "model") forgetHeld();
  changed(name);
}

// Another model has other parameters, but the same levels.
export function forgetHeld() {
  for (const { held } of [state, ...state.own]) {
    for (const name of Object.keys(held)) if (!["saturated", "residual"].includes(name)) delete held[name];
  }
}
