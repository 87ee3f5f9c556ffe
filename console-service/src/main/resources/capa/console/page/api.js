import { required } from "./dom.js";
/** @import {Answer, Notice} from "./types.js" */

/** A refusal by the API, or a report that is not ok. */
export class Refusal extends Error {
  /** @param {Notice[]} errors */
  constructor(errors) {
    super(errors.map(({ field, message }) => `${field} ${message}`.trim()).join("; "));
    this.errors = errors;
  }
}

/** What to tell the user of any failure; nothing if the page itself gave up. @param {unknown} failure */
export function causes(failure) {
  if (failure instanceof Refusal) {
    return failure.errors;
  }
  if (failure instanceof DOMException && failure.name === "AbortError") {
    return [];
  }
  throw failure;
}

/** @type {Promise<void> | undefined} */
let signingIn;

function signIn() {
  signingIn ??= new Promise((resolve) => {
    const dialog = /** @type {HTMLDialogElement} */ (required("#sign-in"));
    const input = /** @type {HTMLInputElement} */ (required("#sign-in input"));
    required("#sign-in .error").hidden = sessionStorage.getItem("token") === null;
    dialog.oncancel = (event) => event.preventDefault();
    dialog.onclose = () => signingIn && !dialog.open && dialog.showModal();
    dialog.onsubmit = (event) => {
      event.preventDefault();
      sessionStorage.setItem("token", input.value.replace(/[^!-~]/g, ""));
      input.value = "";
      signingIn = undefined;
      dialog.close();
      resolve();
    };
    dialog.showModal();
  });
  return signingIn;
}

/** @param {unknown} failure @returns {never} */
function unreachable(failure) {
  throw failure instanceof TypeError
    ? new Refusal([{ code: "offline", field: "", message: "The console cannot be reached." }])
    : failure;
}

/**
 * A whole, successful answer; or else a Refusal.
 * @param {string} path @param {RequestInit} options
 */
export async function call(path, options = {}) {
  const response = await open(path, options);
  return { status: response.status, headers: response.headers, body: await response.arrayBuffer().catch(unreachable) };
}

/**
 * A successful answer whose body is still to be read.
 * @param {string} path @param {RequestInit} options @returns {Promise<Response>}
 */
export async function open(path, options = {}) {
  const token = sessionStorage.getItem("token");
  const headers = token === null ? undefined : { Authorization: `Bearer ${token}` };
  const response = await fetch(path, { ...options, headers }).catch(unreachable);
  if (response.status === 401) {
    if (token === sessionStorage.getItem("token")) {
      await signIn();
    }
    return open(path, options);
  }
  if (!response.ok) {
    const fallback = { code: "http", field: "", message: `The server answered ${response.status}.` };
    throw new Refusal((await response.json().catch(() => ({}))).errors ?? [fallback]);
  }
  return response;
}

/** @param {{body: ArrayBuffer}} answer @returns {any} */
export const parsed = ({ body }) => JSON.parse(new TextDecoder().decode(body));

/** @param {string} path @param {RequestInit} options */
export const json = async (path, options = {}) => parsed(await call(path, options));

/** Takes an answer in JSON Lines as it comes. @param {string} path @param {RequestInit} options @param {(line: any) => unknown} take */
export async function lines(path, options, take) {
  const reader = /** @type {ReadableStream} */ ((await open(path, options)).body).pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (;;) {
    const { done, value } = await reader.read().catch(unreachable);
    if (done) {
      return;
    }
    const whole = (rest + value).split("\n");
    rest = whole.pop() ?? "";
    whole.filter(Boolean).forEach((line) => take(JSON.parse(line)));
  }
}

/**
 * The id goes in the query, where no browser takes it for a path to tidy up.
 * @param {string} collection @param {string} id @param {Record<string, string>} query
 */
export function item(collection, id, part = "", query = {}) {
  return `/api/${collection}/-${part}?${new URLSearchParams({ id, ...query })}`;
}

/** @param {Answer} answer @param {string} part @param {Record<string, string>} query */
export function derived({ report, request }, part, query = {}) {
  return item("reports", report.id, `/${part}`, { request, ...query });
}

/**
 * Publishes a scenario or an echo, and waits for its report for as long as it takes.
 * @param {"scenarios" | "observations"} collection @param {BodyInit} body @param {AbortSignal} [signal]
 * @returns {Promise<Answer>}
 */
export async function submit(collection, body, signal) {
  const sent = await call(`/api/${collection}?wait=30`, { method: "POST", body, signal });
  const request = sent.headers.get("Capa-Request") ?? "";
  let report = parsed(sent);
  while (report.status === undefined) {
    const waiting = report;
    report = await json(item("reports", waiting.id, "", { request, wait: "30" }), { signal }).catch((failure) => {
      if (causes(failure)[0]?.code === "not-found") {
        return waiting;
      }
      throw failure;
    });
  }
  if (report.status !== "ok") {
    throw new Refusal(report.errors);
  }
  report.warnings.unshift(...JSON.parse(sent.headers.get("Capa-Warnings") ?? "[]"));
  for (const warning of report.warnings) {
    // The estimator names the command's option.
    warning.message = warning.message.replace("give --phase-convention", "set Phase, under File, to");
  }
  return { report, request };
}
