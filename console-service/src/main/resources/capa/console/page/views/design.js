import { call, causes, derived, submit } from "../api.js";
import { button, html, notices } from "../dom.js";
import { Editor } from "../editor/editor.js";
import { scenarioGroups } from "../editor/fields.js";
import { save } from "../files.js";
import { latest } from "../latest.js";
import { on } from "../live.js";
import { Beam, boundMarks } from "../plots/beam.js";
import { Current } from "../plots/current.js";
import { Handles } from "../plots/handles.js";
import { magnification, windowAround } from "../plots/scene.js";
import { spectra } from "../plots/spectra.js";
import { boundFacts, boundTable } from "./facts.js";
/** @import {Answer, Draft, Report} from "../types.js" */

/** The page's own id, so that trying things out never hides the report that another client asked for. */
const ID = "console";

/** @param {Report} report */
export function windowOf({ scenario: { targets, tx, rx }, crb }) {
  return windowAround([...targets, ...crb.targets].map(({ position }) => position), [tx, rx]);
}

/** Buttons that save the report and its arrays. @param {() => Answer} answer @param {HTMLElement} messages */
function exports(answer, messages) {
  const format = html("select", { "aria-label": "Format of the arrays" },
    ...["npz", "mat", "csv"].map((ending) => new Option(`.${ending}`, ending)));
  /** @param {string} label @param {string} part */
  const array = (label, part) => button(label, async () => {
    const [current, ending] = [answer(), format.value];
    try {
      const { body, headers } = await call(derived(current, part, { format: ending }));
      save(body, `${current.report.id}-${part}`, ending);
      messages.replaceChildren(...notices(JSON.parse(headers.get("Capa-Warnings") ?? "[]"), "warning"));
    } catch (failure) {
      messages.replaceChildren(...notices(causes(failure), "error"));
    }
  });
  return html("div", { class: "toolbar" }, html("span", { class: "hint" }, "Download"),
    button("Report", () => save(JSON.stringify(answer().report), answer().report.id, "json")),
    array("Current", "current"), array("Echo", "echo"), array("B-matrices", "b-matrices"), format);
}

/** The scenario, and all that follows from it. @param {Draft} example */
export function designView(example) {
  /** @type {Answer | undefined} */
  let answer;
  /** @type {(answer: Answer) => void} */
  let announce;
  /** @type {Promise<Answer>} */
  const first = new Promise((resolve) => (announce = resolve));
  let selected = 0;

  const [beam, current, likelihood] = [new Beam(), new Current(), spectra()];
  const facts = html("dl", { class: "card facts" }, html("p", { class: "hint" }, "Computing…"));
  const [warnings, bounds, messages] = [html("div"), html("div"), html("div", { role: "status" })];
  const footer = html("section", { class: "card", hidden: true },
    bounds, exports(() => /** @type {Answer} */ (answer), messages), messages);
  const results = html("div", { class: "results" }, facts, warnings,
    html("div", { class: "stage" }, beam.figure.element, current.element), likelihood.element, footer);
  beam.figure.element.querySelector("h3")?.append(html("span", { class: "hint" }, "Drag a target"));

  const compute = latest(async (signal) => {
    const text = editor.text;
    results.ariaBusy = String(!handles.dragging);
    try {
      answer = await submit("scenarios", text, signal);
      announce(answer);
      editor.showErrors([]);
      if (text === editor.text) {
        editor.understood(answer.report.scenario);
        handles.show(answer.report.scenario.targets.map(({ position }) => position));
      }
      results.classList.remove("outdated");
      show(answer);
    } catch (failure) {
      editor.showErrors(causes(failure));
      results.classList.add("outdated");
    }
    results.ariaBusy = String(text !== editor.text && !handles.dragging);
  });
  const editor = new Editor({ title: "Scenario", groups: scenarioGroups, targets: true }, { ...example, id: ID }, compute);
  const handles = new Handles(beam, {
    move(index, position) {
      const before = answer?.report.scenario.targets[index];
      selected = index;
      const wasPolar = editor.draft.targets?.[index]?.position?.range !== undefined;
      editor.update(({ targets }) => {
        if (before && targets?.[index]) {
          targets[index].position = position;
          targets[index].truePosition = before.truePosition?.map((value, axis) =>
            Number((value + position[axis] - before.position[axis]).toPrecision(12)));
        }
      });
      if (wasPolar) {
        editor.build();
      }
      compute();
    },
    release: () => answer && show(answer),
  });

  /** The view holds still unless the targets have reached its edge, or shrunk to a corner. @param {Answer} shown */
  function showBeam(shown) {
    const [needed, before, frame] = [windowOf(shown.report), beam.state, beam.frame];
    const { targets } = shown.report.scenario;
    /** @param {import("../plots/scene.js").Window} window */
    const size = ({ x, depth }) => Math.max(x[1] - x[0], depth);
    const inSight = frame && targets.every(({ position: [x, , z] }) =>
      Math.min(x - frame.across[0], frame.across[1] - x, frame.up[1] - z) * frame.scale > 20);
    const keep = before && (handles.dragging || (inSight && size(needed) > 0.4 * size(before.window)));
    const window = keep ? before.window : needed;
    const factor = magnification(boundMarks(shown.report), window, before?.factor);
    beam.show({ answer: shown, window, factor, y: (targets[selected] ?? targets[0]).position[1] });
  }

  /** @param {Answer} shown */
  function show(shown) {
    facts.replaceChildren(...boundFacts(shown.report));
    // A warning that came or went during a drag would shift the plot under the pointer.
    if (!handles.dragging) {
      warnings.replaceChildren(...notices(shown.report.warnings, "warning"));
    }
    bounds.replaceChildren(boundTable(shown.report));
    footer.hidden = false;
    showBeam(shown);
    current.show(shown);
    likelihood.show(shown.report);
  }

  on("reconnected", compute);
  compute();
  return {
    element: html("div", { class: "workbench results-first" }, editor.element, results),
    answer: async () => answer ?? first,
    /** @param {Draft} scenario */
    load(scenario) {
      editor.load({ ...scenario, id: ID });
      compute();
    },
  };
}
