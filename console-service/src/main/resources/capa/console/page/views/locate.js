import { call, causes, derived, json, submit } from "../api.js";
import { button, html, notices, segmented } from "../dom.js";
import { rounded } from "../editor/draft.js";
import { Editor } from "../editor/editor.js";
import { FILE_FIELDS, echoGroups, recordingGroups } from "../editor/fields.js";
import { Row } from "../editor/rows.js";
import { counted } from "../format.js";
import { latest } from "../latest.js";
import { foundView } from "./found.js";
/** @import {Answer, Draft} from "../types.js" */

const TYPING_MS = 500;
const RECORDING = { id: "console-recording" };
const RECEIVER = { id: "console-echo", frequency: "28 GHz", rx: { x: [0, 1], y: [-0.5, 0.5] } };

/** A scenario's receiving end, in the same units. @param {Draft} scenario */
function receiverOf({ frequency, band, speed, link, rx, array, known, noise, samples, timing, targets }) {
  const inWatts = noise && !targets?.[0]?.reflection;
  return structuredClone({ id: RECEIVER.id, frequency, band, speed, link, rx, array, known, samples, timing,
    noise: inWatts ? `${rounded(noise)} W` : noise && rounded(noise) });
}

/** Finds the targets in a recording or an echo. @param {() => Promise<Answer>} designed */
export function locateView(designed) {
  /** `unsure` while the file may be of either kind; `truth` where it was simulated here. @type {{file: File, unsure: boolean, truth: number[][]} | undefined} */
  let taken;
  let timer = 0;
  /** Settings that came with one recording, and so are not to be applied to the next. */
  let attached = "";
  /** @type {Draft} */
  const options = {};
  const found = foundView();
  const headline = html("h2", { role: "status" }, "Drop a recording or an echo here");
  const messages = html("div", { role: "alert" });

  /** @param {File} file */
  function formOf(file) {
    const form = new FormData();
    form.set("scenario", editor.text);
    form.set("echo", file);
    Object.entries(options).forEach(([name, value]) => form.set(name, value));
    return form;
  }

  const locate = latest(async (signal) => {
    const own = taken;
    if (!own) {
      return;
    }
    const [{ name }, form] = [own.file, formOf(own.file)];
    headline.textContent = `Searching ${name}…`;
    headline.className = "loading";
    messages.replaceChildren();
    found.results.busy("Out of date, searching…");
    try {
      const answer = await submit("observations", form, signal);
      if (own !== taken) {
        return;
      }
      const targets = answer.report.estimation?.targets ?? [];
      const doubts = targets.filter(({ doubtful }) => doubtful).length;
      own.unsure = false;
      headline.textContent = `${counted(targets.length - doubts, "target")}${doubts ? ` and ${doubts} doubtful` : ""} in ${name}`;
      editor.showErrors([]);
      fileRows.forEach((row) => row.claim([]));
      found.show(answer, form, own.truth);
    } catch (failure) {
      const errors = causes(failure);
      if (errors.length === 0 || own !== taken) {
        return;
      }
      if (own.unsure && errors.some(({ code, field }) => code === "missing-field" && field === "recording.rx")) {
        choose(1);
        return;
      }
      headline.textContent = `${name} could not be searched`;
      messages.replaceChildren(...notices(errors, "error"));
      editor.showErrors(fileRows.reduce((rest, row) => row.claim(rest), errors).filter(({ field }) => !/^($|echo|recording)/.test(field)));
      found.results.element.hidden = true;
    }
    headline.className = "";
  });

  const editors = [
    new Editor("Settings", recordingGroups, { ...RECORDING }, locate),
    new Editor("Settings", echoGroups, structuredClone(RECEIVER), locate),
  ];
  let [editor] = editors;
  const fileRows = FILE_FIELDS.map((field) => new Row(field, () => options, () => {
    clearTimeout(timer);
    timer = setTimeout(locate, TYPING_MS);
  }));
  const fileGroup = html("details", {}, html("summary", {}, "File"), ...fileRows.map((row) => row.element));
  const kind = segmented("The file holds", ["A recording", "An echo"], (index) => {
    editors[index].element.className = editor.element.className;
    editor.element.replaceWith(editors[index].element);
    editor = editors[index];
    furnish();
    if (taken) {
      taken.unsure = false;
    }
    locate();
  });
  kind.dataset.help = "A recording holds its antennas’ positions and frequencies. An echo is samples alone, and needs its receiver.";
  /** @param {number} index */
  const choose = (index) => kind.querySelectorAll("button")[index].click();

  function furnish() {
    editor.errors.before(kind);
    editor.area.after(fileGroup);
  }

  /** A scenario that comes with the file says which kind that is. Otherwise it is tried as a recording first. @param {File[]} files */
  async function take(files, truth = /** @type {number[][]} */ ([])) {
    const scenario = files.find(({ name }) => /\.(json|ya?ml)$/i.test(name));
    const [file, text] = [files.find((other) => other !== scenario), await scenario?.text()];
    const index = text !== undefined && /\brx\b/.test(text) && /\bfrequency\b/.test(text) ? 1 : 0;
    if (text !== undefined) {
      editors[index].takeText(text);
      editors[index].cancel();
      attached = file ? editors[index].text : "";
    } else if (file && editors[0].text === attached) {
      editors[0].load({ ...RECORDING });
    }
    if (file) {
      found.results.element.hidden = true;
      taken = undefined;
    }
    if (file || scenario) {
      choose(index);
    }
    if (file) {
      taken = { file, unsure: !scenario, truth };
      locate();
    }
  }

  /** @param {() => Promise<void>} fetchAndTake */
  async function sample(fetchAndTake) {
    messages.replaceChildren(html("p", { class: "loading" }, "Fetching the samples…"));
    await fetchAndTake().catch((failure) => messages.replaceChildren(...notices(causes(failure), "error")));
  }

  /** @param {Draft} scenario */
  const asFile = (scenario) => new File([JSON.stringify(scenario, null, 2)], "scenario.json");
  const wires = () => sample(async () => take([
    asFile({ ...await json("/page/examples/locate/wires.json"), ...RECORDING }),
    new File([(await call("/page/examples/locate/wires.npz")).body], "wires.npz")]));
  const simulated = () => sample(async () => {
    const answer = await designed();
    const { scenario, crb } = answer.report;
    await take([asFile(receiverOf(scenario)), new File([(await call(derived(answer, "echo"))).body], "simulated.npy")],
      crb.targets.map(({ position }) => position));
  });

  const picker = html("input", { type: "file", multiple: true, hidden: true, onchange: () => {
    take([...picker.files ?? []]);
    picker.value = "";
  } });
  const zone = html("section", { class: "dropzone" }, headline,
    html("p", { class: "hint" }, "A .npy, .npz, .mat, .h5 or .csv file. Its scenario, as .json or .yaml, may come with it."),
    html("div", { class: "toolbar" }, picker, button("Choose files", () => picker.click(), { class: "primary" }),
      button("Try three wires", wires), button("Try the echo of Design", simulated)));
  const element = html("div", {
    class: "workbench",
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
      take([...event.dataTransfer?.files ?? []]);
    },
  }, editor.element, html("div", { class: "results" }, zone, messages, found.results.element));
  furnish();
  return { element };
}
