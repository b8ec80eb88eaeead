// Getting data in: a file that is dropped or opened, pasted cells, or an example.

import { button, byId, discloses, fill, paragraph } from "./dom.js";
import { post, Refusal } from "./server.js";
import { setup, useFiles } from "./state.js";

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
  byId("files").addEventListener("change", ({ target }) => {
    send([...target.files]);
    target.value = ""; // so that the same file can be opened again after it was edited
  });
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
  if (text.trim()) send([new File([text], "pasted.txt")]);
  else say("there are no cells yet; paste them into the box first");
}

function send(files) {
  if (files.length) take(() => Promise.all(files.map(upload)));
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

// If the new files do not arrive, the old ones stay.
async function take(fetchFiles) {
  fill(byId("source-message"));
  try {
    useFiles(await fetchFiles());
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    say(error.message);
  }
}

function say(text) {
  fill(byId("source-message"), Object.assign(paragraph({ kind: "error", text }), { role: "alert" }));
}
