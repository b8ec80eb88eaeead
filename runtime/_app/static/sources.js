// Getting data in: a file or a project that is dropped or opened, pasted cells, or an example.

import { button, byId, discloses, fill, paragraph } from "./dom.js";
import { post, Refusal, request } from "./server.js";
import { setup, state, useFiles, useProject } from "./state.js";

const PASTED = "pasted.txt";

export function start() {
  const showPaste = discloses("show-paste", (isShown) => {
    byId("paste").hidden = !isShown;
    if (isShown) byId("cells").focus();
  });
  const showExamples = discloses("show-examples", (isShown) => (byId("examples").hidden = !isShown));

  const examples = Object.entries(setup.examples).map(([name, title]) =>
    button(title, () => {
      showExamples(false);
      byId("show-examples").focus();
      take(async () => [await post(`examples/${name}`)]);
    }),
  );
  fill(byId("example-buttons"), examples);

  byId("open").addEventListener("click", () => byId("files").click());
  byId("add-file").addEventListener("click", () => byId("more-files").click());
  whenChosen("files", send);
  whenChosen("more-files", (files) => send(files, true));
  byId("use-cells").addEventListener("click", sendCells);
  document.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    if (event.target.closest?.("input[type=text], textarea") || !text.includes("\n")) return;
    event.preventDefault();
    byId("cells").value = text;
    showPaste(true);
    sendCells();
  });
  acceptDrops();
}

function whenChosen(id, use) {
  byId(id).onchange = ({ target }) => {
    use([...target.files]);
    target.value = ""; // so that the same file can be opened again after it was edited
  };
}

// Ask for a file that an option needs. `use` is told its name.
export function attach(use) {
  whenChosen("attachment", ([file]) =>
    attempt(async () => {
      const known = await upload(file);
      if (known.project) throw new Refusal({ text: "this is a project, and not a file of readings" });
      state.attachments = [...state.attachments.filter(({ name }) => name !== known.name), known];
      use(known.name);
    }),
  );
  byId("attachment").click();
}

// The cells that were pasted, so that they can be edited after a reload or in a project that is opened again.
export async function showCells() {
  const pasted = state.files.find(({ name }) => name === PASTED);
  const response = pasted && (await request(`files/${pasted.key}`).catch(() => null));
  if (response) byId("cells").value = await response.text();
}

function acceptDrops() {
  for (const kind of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(kind, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dragging", kind === "dragover");
      if (kind === "drop") send([...event.dataTransfer.files]);
    });
  }
}

function sendCells() {
  const text = byId("cells").value;
  if (text.trim()) send([new File([text], PASTED)]);
  else say("there are no cells yet; paste them into the box first");
}

function send(files, areAdded = false) {
  if (files.length) take(() => Promise.all(files.map(upload)), areAdded);
}

async function upload(file) {
  if (file.size > setup.most_bytes) {
    throw new Refusal({ text: `${file.name} is larger than the limit of ${setup.most_bytes / 1e6} MB` });
  }
  const content = await file.arrayBuffer().catch(() => {
    throw new Refusal({ text: `${file.name} cannot be opened; if it is a folder, choose the files in it` });
  });
  return post(`files?name=${encodeURIComponent(file.name.toWellFormed?.() ?? file.name)}`, content);
}

function take(fetchFiles, areAdded) {
  return attempt(async () => {
    const files = await fetchFiles();
    const { project } = files.find((file) => file.project) ?? {};
    if (project && (files.length > 1 || areAdded))
      throw new Refusal({ text: "a project is opened by itself, with no other file" });
    if (project) useProject(project);
    else useFiles(files, areAdded);
  });
}

// If the new files do not arrive, the old ones stay.
async function attempt(work) {
  fill(byId("source-message"));
  try {
    await work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    say(error.message);
  }
}

function say(text) {
  fill(byId("source-message"), Object.assign(paragraph({ kind: "error", text }), { role: "alert" }));
}
