import { call, causes, item, json } from "../api.js";
import { button, html, notices } from "../dom.js";
import { panel } from "../editor/panel.js";
import { on } from "../live.js";
import { paths } from "../plots/paths.js";
/** @import {Step, Summary} from "../types.js" */

const KEPT_STEPS = 2000;
const LISTED_LOOPS = 100;
const IDLE = "No loop is being watched";

/** Starts simulated loops, and shows any loop live. */
export function trackView() {
  /** @type {Step[]} */
  let steps = [];
  let watched = "";
  let drawing = false;
  const shown = paths();
  const messages = html("div", { role: "alert" });
  /** @type {HTMLSelectElement} */
  const loops = html("select", { name: "loop", "data-help": "Any loop on this system, simulated or real.", onchange: () => attempt(() => watch(loops.value)) });
  const stop = button("Stop", () => attempt(() => call(item("tracks", watched), { method: "DELETE" })), { disabled: true });
  const chooser = html("details", { open: true, hidden: true }, html("summary", {}, "Watch a loop"),
    html("div", { class: "inputs" }, loops, stop));
  loops.ariaLabel = "Loop";
  const headline = html("h2", { role: "status" }, IDLE);
  const runExample = () => attempt(async () => start(await example("walk.json"), await example("walk.csv")));
  const empty = html("section", { class: "dropzone" }, headline,
    html("p", { class: "hint" }, "A loop aims each new current at where the targets will be, looks, and updates its tracks."),
    button("Watch the example", runExample, { class: "primary" }));

  /** Hides the loop that was shown until the next one's first step. @param {boolean} waiting */
  function expect(waiting) {
    headline.textContent = waiting ? "Waiting for the loop’s first step…" : IDLE;
    headline.classList.toggle("loading", waiting);
    [empty.hidden, shown.element.hidden] = [steps.length > 0, steps.length === 0];
  }

  /** @param {() => Promise<unknown>} action */
  async function attempt(action) {
    messages.replaceChildren();
    await action().catch((failure) => {
      messages.replaceChildren(...notices(causes(failure), "error"));
      expect(false);
    });
  }

  /** @param {string} id */
  function offer(id) {
    if (![...loops.options].some(({ value }) => value === id) && (loops.length < LISTED_LOOPS || id === watched)) {
      loops.add(new Option(id, id));
    }
    chooser.hidden = false;
    loops.value = watched;
  }

  function draw() {
    if (!drawing) {
      drawing = true;
      requestAnimationFrame(() => {
        drawing = false;
        if (steps.length > 0) {
          empty.hidden = true;
          stop.disabled = steps[steps.length - 1].status !== "running";
          shown.show(steps);
        }
      });
    }
  }

  /** Stored and live steps overlap, and a new run replaces the one before. @param {Step} step */
  function add(step) {
    const last = steps.at(-1);
    if (last?.run !== step.run) {
      steps = [step];
    } else if (last.status === "running" && (step.step > last.step || step.status !== "running")) {
      steps = [...steps.slice(1 - KEPT_STEPS), step];
    }
    draw();
  }

  /** @param {string} id */
  async function watch(id) {
    watched = id;
    steps = [];
    expect(true);
    offer(id);
    const { items } = await json(item("tracks", id, "/steps", { limit: String(KEPT_STEPS) }));
    if (watched === id) {
      const live = steps;
      steps = [];
      [...items, ...live].forEach(add);
    }
  }

  /** @param {Blob} scenario @param {Blob} truth */
  async function start(scenario, truth) {
    const body = new FormData();
    body.set("scenario", scenario);
    body.set("truth", truth);
    const { id } = await json("/api/tracks", { method: "POST", body });
    if (id !== watched) {
      [watched, steps] = [id, []];
      expect(true);
    }
    offer(id);
  }

  /** @param {string} name */
  const example = async (name) => new Blob([(await call(`/page/examples/tracking/${name}`)).body]);
  const [scenario, truth] = ["scenario", "truth"].map((name) => html("input", { type: "file", name, required: true }));
  const own = html("form", {
    /** @param {SubmitEvent} event */
    onsubmit(event) {
      event.preventDefault();
      attempt(() => start(...(/** @type {[File, File]} */ ([scenario, truth].map(({ files }) => files?.[0])))));
    },
  }, html("label", { class: "stacked" }, "Scenario, with the first guesses", scenario),
  html("label", { class: "stacked" }, "True paths: a CSV of time, target, x, y, z", truth), html("button", {}, "Run these files"));

  const enter = () => attempt(async () => {
    /** @type {{items: Summary[]}} */
    const { items } = await json(`/api/tracks?limit=${LISTED_LOOPS}`);
    items.forEach(({ id }) => offer(id));
    if (items.length > 0) {
      await watch(items.some(({ id }) => id === watched) ? watched : items[0].id);
    }
  });
  const element = html("div", { class: "workbench" },
    panel("Tracking", undefined,
      html("details", { open: true }, html("summary", {}, "Simulate"),
        html("p", { class: "hint" }, "Two targets on turning paths, for ten seconds."),
        button("Run the example", runExample, { "data-help": "The hardware is simulated, and the tracker knows only first guesses." })),
      html("details", {}, html("summary", {}, "Simulate your own"), own), chooser),
    html("div", { class: "results" }, messages, empty, shown.element));

  on("track", (/** @type {Step} */ step) => {
    watched ||= step.id;
    offer(step.id);
    if (step.id === watched && !element.hidden) {
      add(step);
    }
  });
  on("reconnected", () => element.hidden || enter());
  return { element, enter };
}
