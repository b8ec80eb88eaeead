// After every change: read the files, analyse them, and show what came of it.

import { button, byId, fill, html, paragraph } from "./dom.js";
import * as downloads from "./downloads.js";
import { clearErrors, showError } from "./fields.js";
import * as formula from "./formula.js";
import * as parameters from "./parameters.js";
import * as reading from "./reading.js";
import * as results from "./results.js";
import { Cancelled, idle, perform, stop } from "./server.js";
import * as sources from "./sources.js";
import { events, hasOwnFormula, remember, state } from "./state.js";

const RESETS_THE_PANEL = ["files", "view", "model"];
const NEVER_AT_FAULT = ["report_unit"]; // whose change only shows an earlier failure again

let latest = 0;
let derivedFor = "";

async function refresh(cause) {
  const turn = ++latest;
  byId("panel").ariaBusy = "true";
  document.body.classList.add("has-data");
  if (RESETS_THE_PANEL.includes(cause)) resetPanel();
  if (cause === "formula") parameters.forget();
  try {
    if (await read()) await analyse(cause);
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    if (error.byUser) showCancelled(cause);
  } finally {
    if (turn === latest) byId("panel").ariaBusy = "false";
  }
  if (turn === latest) await derive();
}

function resetPanel() {
  results.show({});
  results.showSettings();
  parameters.forget();
  downloads.showExport();
  fill(byId("failure"));
  byId("derivation").hidden = true;
  byId("panel").classList.add("stale");
}

async function read() {
  const found = await perform("reading", state, "Reading the file");
  if (found.samples && (state.sample !== null || found.samples.length < 2)) state.sample = found.sample;
  if (!state.hasChosenView && found.first_view && found.first_view !== state.view) {
    state.view = found.first_view;
    resetPanel();
  }
  remember();
  reading.show(found);
  byId("work").hidden = Boolean(found.error);
  document.body.classList.toggle("has-results", !found.error);
  if (!found.error) results.showTabs(found);
  return !found.error;
}

async function analyse(cause) {
  const found = await perform("analysis", state, cause === "formula" ? "Deriving the formula" : "Fitting");
  clearErrors();
  fill(byId("failure"));
  byId("panel").classList.toggle("stale", Boolean(found.error));
  if (found.parameters || !found.error) parameters.show(found.parameters);
  if (found.error) {
    reading.ask(found.error.fields);
    const suspects = NEVER_AT_FAULT.includes(cause) ? [] : [cause];
    return showError(found.error, [...found.error.fields, ...suspects], "failure");
  }
  results.show(found);
  downloads.show(found);
  byId("derivation").hidden = !found.has_derivation;
}

function showCancelled(cause) {
  const message = html("p", { class: "warning" }, "Cancelled. ", button("Start again", () => refresh(cause), { class: "link" }));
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

for (const part of [sources, reading, formula, downloads]) part.start();
events.addEventListener("change", ({ detail: cause }) => refresh(cause));
byId("derivation").addEventListener("toggle", derive);
byId("cancel").addEventListener("click", () => stop(true));
document.addEventListener("keydown", ({ key }) => key === "Escape" && !byId("busy").hidden && stop(true));
document.body.dataset.ready = "";
if (state.files.length) refresh("files");
