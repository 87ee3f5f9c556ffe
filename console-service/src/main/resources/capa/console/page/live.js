import { open } from "./api.js";
import { required } from "./dom.js";

/** The server speaks every five seconds, so a longer silence is a dead connection. */
const SILENCE_MS = 16_000;
const RETRY_MS = 1500;

const bus = new EventTarget();

/** @param {"report" | "track" | "reconnected"} name @param {(data: any) => unknown} listener */
export function on(name, listener) {
  bus.addEventListener(name, (event) => listener(/** @type {CustomEvent} */ (event).detail));
}

/** @param {string} label @param {string} problem */
function showStatus(label, problem) {
  const [badge, alert] = [required("#connection"), required("#alert")];
  if (badge.textContent !== label) {
    badge.textContent = label;
    badge.dataset.state = problem === "" ? "up" : "down";
    alert.textContent = problem;
    alert.hidden = problem === "";
  }
}

/** Reads the stream by fetch, since EventSource cannot send a token. @param {(name: string, data: any) => void} take */
async function read(take) {
  const control = new AbortController();
  const body = /** @type {ReadableStream} */ ((await open("/api/events", { signal: control.signal })).body);
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (;;) {
    const watchdog = setTimeout(() => control.abort(), SILENCE_MS);
    const { done, value } = await reader.read().finally(() => clearTimeout(watchdog));
    if (done) {
      return;
    }
    const events = (rest + value).split("\n\n");
    rest = events.pop() ?? "";
    for (const event of events) {
      const [name, data] = event.split("\n").map((line) => line.slice(line.indexOf(":") + 2));
      take(name, JSON.parse(data));
    }
  }
}

/** Keeps the event stream open for as long as the page is. */
export async function connect() {
  let lost = false;
  for (;;) {
    await read((name, detail) => {
      if (name !== "status") {
        bus.dispatchEvent(new CustomEvent(name, { detail }));
        return;
      }
      showStatus(detail.problem ? "No broker" : "Connected", detail.problem ?? "");
      if (lost && !detail.problem) {
        bus.dispatchEvent(new CustomEvent("reconnected"));
      }
      lost = Boolean(detail.problem);
    }).catch(() => undefined);
    lost = true;
    showStatus("Offline", "The connection to capa is lost, so what you see may be out of date. Trying again…");
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}
