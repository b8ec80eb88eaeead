// After every change: read the files, analyse them, and show what came of it.

import * as about from "./about.js";
import { button, byId, fill, html, paragraph } from "./dom.js";
import * as downloads from "./downloads.js";
import { clearErrors, showError } from "./fields.js";
import * as formula from "./formula.js";
import * as parameters from "./parameters.js";
import * as points from "./points.js";
import * as reading from "./reading.js";
import * as results from "./results.js";
import { Cancelled, idle, perform, stop } from "./server.js";
import * as settings from "./settings.js";
import * as sources from "./sources.js";
import { events, hasOwnFormula, history, redo, remember, startAfresh, state, undo } from "./state.js";
import * as terms from "./terms.js";

const RESETS_THE_PANEL = ["everything", "view", "model"];
const NEVER_AT_FAULT = ["report_unit"]; // whose change only shows an earlier failure again

let latest = 0;
let derivedFor = "";

async function refresh(cause) {
  const turn = ++latest;
  document.body.classList.toggle("has-data", state.files.length > 0);
  if (cause === "everything") showEntries();
  if (state.files.length === 0) return showNothing();
  byId("panel").ariaBusy = "true";
  if (RESETS_THE_PANEL.includes(cause)) resetPanel();
  if (cause === "formula") parameters.forget();
  points.show();
  try {
    const found = await read(cause);
    if (!found.error) await analyse(cause, found.samples);
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    if (error.byUser) showCancelled(cause);
  } finally {
    if (turn === latest) byId("panel").ariaBusy = "false";
  }
  if (turn === latest) await derive();
}

// After an undo, or when a project is opened, any of them may have changed.
function showEntries() {
  about.forget();
  formula.show();
  sources.showCells();
}

function showNothing() {
  stop(false);
  byId("panel").ariaBusy = "false";
  byId("read").hidden = byId("work").hidden = true;
}

function resetPanel() {
  results.show({});
  settings.forget();
  parameters.forget();
  terms.hide();
  fill(byId("failure"));
  byId("derivation").hidden = true;
  byId("panel").classList.add("stale");
}

async function read(cause) {
  const found = await perform("reading", state, "Reading the file");
  if (found.samples && (state.sample !== null || found.samples.length < 2)) state.sample = found.sample;
  if (found.only_views?.length > 0 && !found.only_views.includes(state.view)) state.view = found.only_views[0];
  remember();
  reading.show(found);
  byId("work").hidden = Boolean(found.error);
  if (found.error) return found;
  settings.showTabs(found);
  settings.show(found);
  points.use(found);
  about.show(found.samples);
  if ([...RESETS_THE_PANEL, "sample"].includes(cause) || !byId("figure-fields").hasChildNodes()) downloads.showFields();
  return found;
}

async function analyse(cause, samples) {
  const found = await perform("analysis", state, cause === "formula" ? "Deriving the formula" : "Fitting");
  clearErrors();
  fill(byId("failure"));
  byId("panel").classList.toggle("stale", Boolean(found.error));
  if (found.error && cause === "sample") {
    // Another sample's result must not stand under this one's name.
    results.show({});
    parameters.forget();
  }
  if (found.parameters || !found.error) parameters.show(found.parameters);
  if (found.error) {
    reading.ask(found.error.fields);
    const suspects = NEVER_AT_FAULT.includes(cause) ? [] : [cause];
    return showError(found.error, [...found.error.fields, ...suspects], "failure");
  }
  results.show(found);
  downloads.show(found, samples);
  byId("derivation").hidden = !found.has_derivation;
}

function showCancelled(cause) {
  const message = html(
    "p",
    { class: "warning" },
    "Cancelled. ",
    button("Start again", () => refresh(cause), { class: "link" }),
  );
  byId("panel").classList.add("stale");
  fill(byId(byId("work").hidden ? "source-message" : "failure"), message);
  message.lastChild.focus();
}

// Only when it is looked at, since a derivation takes seconds.
async function derive() {
  await idle(); // or it would take the place of a download
  const turn = latest;
  const model = JSON.stringify([state.values.model, hasOwnFormula() && state.formula]);
  const { hidden, open } = byId("derivation");
  const isSettled = byId("panel").ariaBusy !== "true" && !byId("panel").classList.contains("stale");
  if (hidden || !open || !isSettled || model === derivedFor) return;
  derivedFor = "";
  fill(byId("derivation-steps"));
  try {
    const found = await perform("derivation", state, "Deriving the formula");
    if (found.error) return fill(byId("derivation-steps"), paragraph({ ...found.error, kind: "error" }));
    // The only markup from the server. Its template escapes the user's text.
    byId("derivation-steps").innerHTML = found.html;
    derivedFor = model;
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    if (error.byUser) byId("derivation").open = false;
    else if (turn === latest) derive(); // a download took its place
  }
}

function showSteps() {
  const { canUndo, canRedo, isSaved } = history();
  byId("undo").ariaDisabled = String(!canUndo); // and not disabled, which would take the keyboard from it
  byId("redo").ariaDisabled = String(!canRedo);
  byId("saved").textContent = state.files.length === 0 ? "" : isSaved ? "Saved" : "Not saved";
  document.body.classList.toggle("has-steps", canUndo || canRedo || state.files.length > 0);
}

function onKey(event) {
  if (event.key === "Escape") return byId("busy").hidden ? terms.hide() : stop(true);
  // What is still being typed has the browser's own undo.
  const { target } = event;
  const isTyping = target.matches?.("textarea, input[type=text]") && target.value !== target.dataset.shown;
  const key = (event.ctrlKey || event.metaKey) && !isTyping && event.key.toLowerCase();
  if (key !== "z" && key !== "y") return;
  event.preventDefault();
  if (key === "y" || event.shiftKey) redo();
  else undo();
}

for (const part of [sources, reading, formula, downloads]) part.start();
events.addEventListener("change", ({ detail: cause }) => refresh(cause));
events.addEventListener("steps", showSteps);
byId("new").addEventListener("click", startAfresh);
byId("undo").addEventListener("click", undo);
byId("redo").addEventListener("click", redo);
byId("derivation").addEventListener("toggle", derive);
byId("cancel").addEventListener("click", () => stop(true));
document.addEventListener("keydown", onKey);
showSteps();
if (state.files.length) refresh("everything");
document.body.dataset.ready = "";
