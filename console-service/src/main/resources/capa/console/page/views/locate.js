import { call, causes, derived, submit } from "../api.js";
import { button, html, notices, segmented, table } from "../dom.js";
import { Editor } from "../editor/editor.js";
import { receiverGroups, recordingGroups } from "../editor/fields.js";
import { save } from "../files.js";
import { counted, fixed, point, si } from "../format.js";
import { latest } from "../latest.js";
import { INK } from "../plots/colours.js";
import { Figure } from "../plots/figure.js";
import * as scene from "../plots/scene.js";
import { spectra } from "../plots/spectra.js";
import { badge, computingTime } from "./facts.js";
/** @import {Answer, Draft, Report} from "../types.js" */

/** A scenario's receiving end, in the same units. @param {Draft} scenario */
function receiverOf({ frequency, band, speed, link, rx, array, known, noise, samples, targets }) {
  const inWatts = noise && !targets?.[0]?.reflection;
  return structuredClone({ id: "console-echo", frequency, band, speed, link, rx, array, known, samples,
    noise: inWatts ? `${noise} W` : noise });
}

/** Draws the estimates that are not in doubt, and lists them all. @param {Figure} figure @param {Report} report */
function showEstimates(figure, { id, scenario, estimation }) {
  const rx = scenario?.rx;
  const targets = (estimation?.targets ?? []).map((target, index) => ({ ...target, name: String(index + 1) }));
  const marks = targets.filter(({ doubtful }) => !doubtful);
  const window = scene.windowAround(marks.map(({ position }) => position), [rx]);
  const factor = scene.magnification(marks, window);
  figure.caption.textContent = marks.length === 0 ? "" : scene.magnificationNote(factor);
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
    [...marks, ...targets.filter(({ doubtful }) => doubtful)].map(({ name, position, covariance, strength, doubtful }, index) => [
      doubtful ? `${name} (doubtful)` : badge(index, name), point(position, 4),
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
      const targets = report.estimation?.targets ?? [];
      const doubts = targets.filter(({ doubtful }) => doubtful).length;
      headline.textContent = `${counted(targets.length - doubts, "target")}${doubts ? ` and ${doubts} doubtful` : ""}`
        + ` in ${name}, found in ${computingTime(report)}`;
      editor.showErrors([]);
      messages.replaceChildren(...notices(report.warnings, "warning"));
      found.hidden = false;
      list.replaceChildren(showEstimates(figure, report), html("div", { class: "toolbar" },
        button("Download the report", () => save(JSON.stringify(report), report.id, "json"))));
      likelihood.show(report);
    } catch (failure) {
      const ofFile = causes(failure).filter(({ field }) => /^($|echo|grid|axes|phase|recording)/.test(field));
      headline.textContent = `${name} could not be searched`;
      messages.replaceChildren(...notices(ofFile, "error"));
      editor.showErrors(causes(failure).filter((cause) => !ofFile.includes(cause)));
      found.hidden = true;
    }
    found.ariaBusy = "false";
  });
  const editors = [
    new Editor({ title: "Receiver", groups: receiverGroups, targets: false }, receiverOf(example), locate),
    new Editor({ title: "Recording", groups: recordingGroups, targets: false }, { id: "console-recording" }, locate),
  ];
  let [editor] = editors;
  const kind = segmented("The file holds", ["An echo", "A recording"], (index) => {
    editor.element.replaceWith(editors[index].element);
    editor = editors[index];
    editor.element.append(fileOptions);
    locate();
  });
  const options = [["variable", "automatic"], ["grid", "from the shape"], ["axes", "as in y,x"], ["phaseConvention", "minus"]]
    .map(([name, placeholder]) => html("input", { name, placeholder, onchange: locate }));
  const fileOptions = html("details", {}, html("summary", {}, "File"), ...["Variable", "Grid", "Axes", "Phase"].map((name, index) =>
    html("label", { class: "row" }, html("span", {}, name), options[index])));
  editor.element.append(fileOptions);

  /** @param {File | undefined} file */
  function take(file) {
    echo = file ?? echo;
    locate();
  }

  async function simulate() {
    const answer = await designed();
    try {
      const { body } = await call(derived(answer, "echo"));
      editors[0].load(receiverOf(answer.report.scenario));
      echo = new File([body], "simulated.npy");
      kind.querySelector("button")?.click();
    } catch (failure) {
      messages.replaceChildren(...notices(causes(failure), "error"));
    }
  }

  const picker = html("input", { type: "file", hidden: true, onchange: () => {
    take(picker.files?.[0]);
    picker.value = "";
  } });
  const zone = html("section", { class: "dropzone" }, headline,
    html("p", { class: "hint" }, "An echo is complex samples over the receiver. A recording also holds its antennas’ positions and "
      + "its frequencies. Files may be .npy, .npz, .mat, .h5 or .csv."),
    html("div", { class: "toolbar" }, kind, picker, button("Choose a file", () => picker.click(), { class: "primary" }),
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
