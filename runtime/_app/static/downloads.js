// What can be taken away: files, input for a flow code, and the command.

import { button, byId, fill, html, paragraph } from "./dom.js";
import { clearErrors, control, showError } from "./fields.js";
import { Cancelled, perform } from "./server.js";
import { hasOwnFormula, remember, state, view } from "./state.js";

const FILES = [
  [".png", "Plot (PNG)"],
  [".svg", "Plot (SVG)"],
  [".pdf", "Plot (PDF)"],
  [".xlsx", "Excel table"],
  [".html", "Report"],
  [".json", "Saved results"],
];

let commandOfAnalysis = "";

export function start() {
  fill(byId("downloads"), FILES.map(([what, label]) => button(label, () => download(what, "download-messages"))));
  byId("export-button").addEventListener("click", () => download("export", "export-messages"));
  byId("copy").addEventListener("click", copy);
}

export function show({ command }) {
  commandOfAnalysis = command;
  showCommand(command);
  fill(byId("download-messages"));
  fill(byId("export-messages"));
  fill(
    byId("needed"),
    "Download ",
    state.files.map(({ key, name }, place) => [place > 0 && ", ", html("a", { href: `files/${key}`, download: name }, name)]),
    hasOwnFormula() && [" and ", button("the formula's file", () => download(".yaml", "download-messages"), { class: "link" })],
    ".",
  );
}

export function showExport() {
  const fields = view().export;
  byId("export").hidden = fields.length === 0;
  const targets = fields[0]?.choices.map(([key]) => key) ?? [];
  const target = targets.includes(state.values.target) ? state.values.target : targets[0];
  const wanted = fields.filter(({ targets }) => targets.length === 0 || targets.includes(target));
  fill(byId("export-fields"), wanted.map((field) => control(field, chooseForExport)));
}

// These do not change the analysis, so it is not run again.
function chooseForExport(name, value) {
  state.values[name] = value;
  remember();
  showCommand(commandOfAnalysis);
  fill(byId("export-messages"));
  if (name === "target") showExport();
}

function showCommand(command) {
  byId("command").textContent = command;
  byId("copied").textContent = "";
}

async function copy() {
  try {
    await navigator.clipboard.writeText(byId("command").textContent);
    byId("copied").textContent = "Copied.";
  } catch {
    getSelection().selectAllChildren(byId("command"));
    byId("copied").textContent = "The command is selected. Press Ctrl-C to copy it.";
  }
}

async function download(what, messages) {
  if (byId("panel").ariaBusy === "true") return; // the result on show is about to change
  clearErrors();
  fill(byId(messages));
  try {
    const answer = await perform("download", { ...state, download: what }, "Making the file");
    if (answer.error) return showError(answer.error, answer.error.fields, messages);
    save(answer);
    fill(byId(messages), html("p", { class: "note" }, `Downloaded ${answer.name}.`), answer.messages.map(paragraph));
    if (answer.command) showCommand(answer.command);
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
  }
}

function save({ name, content }) {
  const bytes = Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0));
  const address = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  html("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}
