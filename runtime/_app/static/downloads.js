// What can be taken away: the project, the report and other files, a table to paste, and the command.

import { button, byId, fill, html, paragraph } from "./dom.js";
import { clearErrors, control, showError } from "./fields.js";
import { Cancelled, idle, perform } from "./server.js";
import { enter, hasOwnFormula, markSaved, noted, setup, state, view } from "./state.js";

const PICTURES = [".svg", ".pdf", ".png"];
const OTHERS = [
  ...PICTURES.map((suffix) => [suffix, `Plot (${suffix.slice(1).toUpperCase()})`]),
  [".xlsx", "Excel table"],
  [".json", "Saved results"],
];

let commandOfAnalysis = "";
let coversAll = true;

export function start() {
  const offer =
    (messages, attributes) =>
    ([what, label]) =>
      button(label, () => download(what, messages), attributes);
  fill(
    byId("downloads"),
    offer("download-messages", { class: "main" })([".html", "Download the report"]),
    offer("download-messages")(["workbook", "Excel workbook"]),
    button("Copy the curve for SEEP/W or PLAXIS", copyTable, { id: "copy-table" }),
  );
  fill(
    byId("figure-downloads"),
    PICTURES.map((suffix) => [`figure${suffix}`, `Figure (${suffix.slice(1).toUpperCase()})`]).map(
      offer("figure-messages"),
    ),
  );
  fill(byId("other-downloads"), OTHERS.map(offer("other-messages")));
  byId("export-button").addEventListener("click", () => download("export", "export-messages", state.sample));
  byId("save").addEventListener("click", saveProject);
  byId("copy").addEventListener("click", copyCommand);
  byId("to-report").addEventListener("click", () => {
    byId("about").open = true;
    byId("take-away-title").focus();
    byId("take-away").scrollIntoView();
  });
}

export function show({ command }, samples) {
  commandOfAnalysis = command;
  showCommand(command);
  for (const part of ["download", "export", "figure", "other"]) fill(byId(`${part}-messages`));
  const scope = (isAll, text) =>
    html(
      "label",
      {},
      html("input", {
        id: `all-${isAll}`,
        type: "radio",
        name: "scope",
        checked: coversAll === isAll,
        change: () => (coversAll = isAll),
      }),
      " ",
      text,
    );
  const hasChoice = samples.length > 1 && state.sample !== null;
  fill(
    byId("scope"),
    hasChoice && [scope(true, `For all ${samples.length} samples`), scope(false, `For ${state.sample} only`)],
  );
  byId("copy-table").hidden = state.sample === null;
  fill(
    byId("needed"),
    "Download ",
    [...state.files, ...state.attachments].map(({ key, name }, place) => [
      place > 0 && ", ",
      html("a", { href: `files/${key}`, download: name }, name),
    ]),
    hasOwnFormula() && [
      " and ",
      button("the formula's file", () => download(".yaml", "other-messages"), { class: "link" }),
    ],
    ".",
  );
}

export function showFields() {
  const fields = view().export;
  byId("export").hidden = fields.length === 0;
  const targets = fields[0]?.choices.map(([key]) => key) ?? [];
  const target = targets.includes(state.values.target) ? state.values.target : targets[0];
  const wanted = fields.filter(({ targets }) => targets.length === 0 || targets.includes(target));
  fill(
    byId("export-fields"),
    wanted.map((field) => control(field, chooseForFile)),
  );
  fill(
    byId("figure-fields"),
    setup.figure.map((field) => control(field, chooseForFile)),
  );
}

// These do not change the analysis, so it is not run again.
function chooseForFile({ name, is_of_sample: isOfSample }, value) {
  enter("values", name, value, isOfSample ? state.sample : null);
  noted();
  showCommand(commandOfAnalysis);
  fill(byId("export-messages"));
  if (name === "target") showFields();
}

function showCommand(command) {
  byId("command").textContent = command;
  byId("copied").textContent = "";
}

async function copyCommand() {
  const isCopied = await copied(byId("command").textContent, byId("command"));
  byId("copied").textContent = isCopied ? "Copied." : "The command is selected. Press Ctrl-C to copy it.";
}

async function copyTable() {
  const answer = await ask("table", "download-messages", state.sample);
  if (!answer) return;
  const cells = html("pre", { class: "tall scrolls", tabindex: 0 }, answer.text);
  const note = html("p", { class: "note" });
  fill(byId("download-messages"), note, cells);
  const done = (await copied(answer.text, cells)) ? "Copied" : "Press Ctrl-C to copy";
  const more = state.view === "conductivity" ? "" : " The tab “Conductivity” adds K.";
  note.textContent = `${done} the curve of ${state.sample}. Check which columns, units and sign of suction your program wants.${more}`;
}

// Where the browser forbids it, the text is selected instead.
async function copied(text, shownIn) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    getSelection().selectAllChildren(shownIn);
    return false;
  }
}

async function saveProject() {
  if (await download("project", "source-message", state.sample)) markSaved();
  if (!byId("source-message").querySelector(".error")) fill(byId("source-message"));
}

async function download(what, messages, sample = coversAll ? null : state.sample) {
  const answer = await ask(what, messages, sample);
  if (!answer) return false;
  const bytes = Uint8Array.from(atob(answer.content), (letter) => letter.charCodeAt(0));
  const address = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  html("a", { href: address, download: answer.name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
  const printing = what === ".html" ? " Open it, and print it or save it as a PDF from your browser." : "";
  fill(
    byId(messages),
    html("p", { class: "note" }, `Downloaded ${answer.name}.${printing}`),
    answer.messages.map(paragraph),
  );
  if (answer.command) showCommand(answer.command);
  return true;
}

// The server's answer, or nothing after showing why there is none.
async function ask(what, messages, sample) {
  do
    await idle(); // or it would take the place of the analysis that a last edit has just started
  while (await isStillBusy());
  if (what !== "project") clearErrors();
  fill(byId(messages));
  try {
    const answer = await perform("download", { ...state, sample, download: what }, "Making the file");
    if (!answer.error) return answer;
    showError(answer.error, answer.error.fields, messages);
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
  }
  return null;
}

const isStillBusy = () => byId("panel").ariaBusy === "true" && new Promise((resolve) => setTimeout(resolve, 50, true));
