// Talking to the server. It does one task at a time, and a new one takes the place of the last.

import { byId } from "./dom.js";

const PATIENCE = 400; // milliseconds; shorter work would only make the bar flicker
const GONE = "airentry is no longer running. Start it again with the command airentry app.";

export class Refusal extends Error {
  constructor({ text, fields = [] }) {
    super(text);
    this.shown = { kind: "error", text, fields };
  }
}

export class Cancelled extends Error {
  constructor(byUser) {
    super();
    this.byUser = byUser;
  }
}

export async function request(path, options) {
  const response = await fetch(path, options).catch(() => null);
  if (response?.ok) return response;
  throw new Refusal(response?.status === 400 ? (await response.json()).error : { text: GONE });
}

export const post = async (path, body) => (await request(path, { method: "POST", body })).json();

let current = null;

// The answer of one task. It may hold an `error`.
export async function perform(kind, choices, doing) {
  stop(false);
  const task = (current = { cancelled: null });
  const timer = setTimeout(() => task === current && showStep(doing, null), PATIENCE);
  try {
    task.path = `tasks/${(await post(`start/${kind}`, JSON.stringify(choices))).task}`;
    for (;;) {
      const news = task.cancelled ? null : await (await request(task.path)).json();
      if (task.cancelled) throw task.cancelled;
      if (news.answer) return news.answer;
      if (!byId("busy").hidden) showStep(doing, news.step);
    }
  } catch (error) {
    if (task.cancelled) throw task.cancelled;
    if (error instanceof Refusal) return { error: error.shown, messages: [] };
    throw error;
  } finally {
    clearTimeout(timer);
    if (task.cancelled && task.path) await request(task.path, { method: "DELETE" }).catch(() => null);
    if (task === current) {
      current = null;
      byId("busy").hidden = true;
    }
  }
}

export async function idle() {
  while (current) await new Promise((resolve) => setTimeout(resolve, 50));
}

export function stop(byUser) {
  if (current) current.cancelled ??= new Cancelled(byUser);
}

function showStep(doing, step) {
  const isCounted = step && step.total > 1 && step.done > 0;
  byId("busy").hidden = false;
  byId("busy-text").textContent = isCounted ? `${step.done} of ${step.total} ${step.things}` : `${doing}…`;
  if (isCounted) byId("progress").value = step.done / step.total;
  else byId("progress").removeAttribute("value");
}
