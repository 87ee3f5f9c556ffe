import { call, causes, derived, submit } from "../api.js";
import { button, html, notices, table } from "../dom.js";
import { Editor } from "../editor/editor.js";
import { RECEIVER_GROUPS } from "../editor/fields.js";
import { save } from "../files.js";
import { counted, fixed, point, si } from "../format.js";
import { latest } from "../latest.js";
import { INK } from "../plots/colours.js";
import { Figure } from "../plots/figure.js";
import * as scene from "../plots/scene.js";
import { spectra } from "../plots/spectra.js";
import { badge, computingTime } from "./facts.js";
/** @import {Answer, Draft, Report} from "../types.js" */

/** @param {Draft} scenario */
const receiverOf = ({ frequency, rx, noise }) => structuredClone({ id: "console-echo", frequency, rx, noise });

/** Draws the estimates, and lists them. @param {Figure} figure @param {Report} report */
function showEstimates(figure, { id, scenario: { rx }, estimation }) {
  const targets = estimation?.targets ?? [];
  const marks = targets.map((target, index) => ({ ...target, name: String(index + 1) }));
  const window = scene.windowAround(marks.map(({ position }) => position), [rx]);
  const factor = scene.magnification(marks, window);
  figure.caption.textContent = targets.length === 0 ? "" : scene.magnificationNote(factor);
  figure.show({
    name: id,
    draw(width, height) {
      const frame = scene.topView(window, width, height);
      return [frame.axes("x (m)", "z (m)"),
        frame.clipped(...scene.drawApertures(frame, { rx }, INK), ...scene.drawMarks(frame, marks, factor))];
    },
    data: () => scene.markTable(marks),
  });
  return table("Located targets", ["Target", "Position (m)", "σ in x", "in y", "in z", "Strength"],
    targets.map(({ position, covariance, strength }, index) => [
      badge(index, String(index + 1)), point(position, 4),
      ...covariance.map((row, axis) => si(Math.sqrt(row[axis]), "m")), `${fixed(strength, 1)} dB`]));
}

/** Finds the targets in an echo file. @param {() => Promise<Answer>} designed @param {Draft} example */
export function locateView(designed, example) {
  /** @type {File | undefined} */
  let echo;
  const [figure, likelihood] = [new Figure("Located targets", "scene"), spectra()];
  const headline = html("h2", { role: "status" }, "Drop an echo file here");
  const [messages, list] = [html("div", { role: "alert" }), html("section", { class: "card" })];
  const found = html("div", { class: "results", hidden: true }, figure.element, list, likelihood.element);

  const locate = latest(async (signal) => {
    if (!echo) {
      return;
    }
    const { name } = echo;
    const form = new FormData();
    form.set("scenario", editor.text);
    form.set("echo", echo);
    options.forEach((input) => form.set(input.name, input.value));
    headline.textContent = `Searching ${name}…`;
    found.ariaBusy = "true";
    try {
      const { report } = await submit("observations", form, signal);
      headline.textContent =
        `${counted(report.estimation?.targets.length ?? 0, "target")} in ${name}, found in ${computingTime(report)}`;
      editor.showErrors([]);
      messages.replaceChildren(...notices(report.warnings, "warning"));
      found.hidden = false;
      list.replaceChildren(showEstimates(figure, report), html("div", { class: "toolbar" },
        button("Download the report", () => save(JSON.stringify(report), report.id, "json"))));
      likelihood.show(report);
    } catch (failure) {
      const ofFile = causes(failure).filter(({ field }) => ["", "echo", "grid"].includes(field));
      headline.textContent = `${name} could not be searched`;
      messages.replaceChildren(...notices(ofFile, "error"));
      editor.showErrors(causes(failure).filter((cause) => !ofFile.includes(cause)));
      found.hidden = true;
    }
    found.ariaBusy = "false";
  });
  const editor = new Editor({ title: "Receiver", groups: RECEIVER_GROUPS, targets: false }, receiverOf(example), locate);
  const options = [["variable", "automatic"], ["grid", "from the shape"]]
    .map(([name, placeholder]) => html("input", { name, placeholder, onchange: locate }));
  editor.element.append(html("details", {}, html("summary", {}, "File"), ...["Variable", "Grid"].map((name, index) =>
    html("label", { class: "row" }, html("span", {}, name), options[index]))));

  /** @param {File | undefined} file */
  function take(file) {
    echo = file ?? echo;
    locate();
  }

  async function simulate() {
    const answer = await designed();
    try {
      const { body } = await call(derived(answer, "echo"));
      editor.load(receiverOf(answer.report.scenario));
      take(new File([body], "simulated.npy"));
    } catch (failure) {
      messages.replaceChildren(...notices(causes(failure), "error"));
    }
  }

  const picker = html("input", { type: "file", hidden: true, onchange: () => {
    take(picker.files?.[0]);
    picker.value = "";
  } });
  const zone = html("section", { class: "dropzone" }, headline,
    html("p", { class: "hint" }, "Complex samples on a uniform grid over the receiver: .npy, .npz, .mat or .csv."),
    html("div", { class: "toolbar" }, picker, button("Choose a file", () => picker.click(), { class: "primary" }),
      button("Try the echo of the current design", simulate)));
  const element = html("div", {
    class: "workbench results-first",
    /** @param {DragEvent} event */
    ondragover(event) {
      event.preventDefault();
      zone.classList.add("over");
    },
    ondragleave: () => zone.classList.remove("over"),
    /** @param {DragEvent} event */
    ondrop(event) {
      event.preventDefault();
      zone.classList.remove("over");
      take(event.dataTransfer?.files[0]);
    },
  }, editor.element, html("div", { class: "results" }, zone, messages, found));
  return { element };
}
