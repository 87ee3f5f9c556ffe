import { causes, submit } from "../api.js";
import { html, notices } from "../dom.js";
import { DESIGN_FIELDS } from "../editor/fields.js";
import { Row } from "../editor/rows.js";
import { plain } from "../format.js";
import { latest } from "../latest.js";
import { Beam, boundMarks } from "../plots/beam.js";
import { Current } from "../plots/current.js";
import { magnification, windowAround } from "../plots/scene.js";
import { boundFacts, boundTable } from "./facts.js";
/** @import {Answer, Draft} from "../types.js" */

/** One of the two designs. */
class Side {
  /** @type {Draft} */
  draft = {};
  /** @type {Answer | undefined} */
  answer;
  hasOwnOptions = false;
  beam = new Beam();
  current = new Current();
  facts = html("dl", { class: "card facts" });
  bounds = html("section", { class: "card" });
  messages = html("div", { role: "alert" });
  results = html("div", { class: "results" }, this.facts, this.beam.figure.element, this.current.element, this.bounds);
  keep = html("input", { type: "checkbox" });

  /** @param {string} name @param {() => void} onresult */
  constructor(name, onresult) {
    this.name = name;
    this.compute = latest(async (signal) => {
      this.results.ariaBusy = "true";
      try {
        this.answer = await submit("scenarios", JSON.stringify({ ...this.draft, id: `console-${name}` }), signal);
        this.show(this.answer);
      } catch (failure) {
        this.answer = undefined;
        this.showErrors(causes(failure));
      }
      this.results.ariaBusy = "false";
      this.results.classList.toggle("outdated", !this.answer);
      onresult();
    });
    this.rows = DESIGN_FIELDS.map((field) => new Row(field, () => this.draft, () => {
      this.hasOwnOptions = true;
      this.compute();
    }));
    /** @type {HTMLElement} */
    this.element = html("div", { class: "results side" },
      html("section", { class: "card editor" },
        html("header", {}, html("h2", {}, `Design ${name}`), html("label", { class: "hint" }, this.keep, "Keep this scene")),
        html("div", { class: "paired" }, ...this.rows.map((row) => row.element)), this.messages),
      this.results);
  }

  /** Takes a scene, and with it the design options unless this side has its own. @param {Draft} scenario */
  follow(scenario) {
    if (!this.keep.checked) {
      const { design, array } = this.hasOwnOptions ? this.draft : scenario;
      this.draft = structuredClone({ ...scenario, design, array, estimation: undefined });
      this.rows.forEach((row) => row.read());
      this.compute();
    }
  }

  /** @param {import("../types.js").Notice[]} errors */
  showErrors(errors) {
    this.messages.replaceChildren(...notices(this.rows.reduce((rest, row) => row.claim(rest), errors), "error"));
  }

  /** @param {Answer} answer */
  show(answer) {
    this.showErrors([]);
    this.facts.replaceChildren(...boundFacts(answer.report).slice(0, 2));
    this.bounds.replaceChildren(boundTable(answer.report), ...notices(answer.report.warnings, "warning"));
    this.current.show(answer);
  }
}

/** Two designs on the same axes, with the same magnification. @param {() => Promise<Answer>} designed */
export function compareView(designed) {
  const verdict = html("h2", { role: "status" }, "Computing…");
  const sides = ["A", "B"].map((name) => new Side(name, () => compare()));
  sides[1].draft = { design: { snapshots: 2 } };
  sides[1].hasOwnOptions = true;

  function compare() {
    const reports = sides.flatMap(({ answer }) => (answer ? [answer.report] : []));
    const marks = reports.flatMap(boundMarks);
    const window = windowAround(marks.map(({ position }) => position),
      reports.flatMap(({ scenario }) => [scenario.tx, scenario.rx]));
    const factor = magnification(marks, window);
    for (const { answer, beam } of sides) {
      if (answer) {
        beam.show({ answer, window, factor, y: answer.report.scenario.targets[0].position[1] });
      }
    }
    if (reports.length < 2) {
      verdict.textContent = "Two designs, side by side";
      return;
    }
    const ratio = reports[0].crb.trace / reports[1].crb.trace;
    const [better, worse] = ratio < 1 ? sides : [...sides].reverse();
    const gain = Math.max(ratio, 1 / ratio);
    const by = gain < 2 ? `${plain(100 * (1 - 1 / gain), 2)} %` : `${plain(gain, 3)} times`;
    verdict.textContent = gain < 1.001
      ? "Both designs have the same bound, within 0.1 %"
      : `Design ${better.name}’s bound is ${by} lower than ${worse.name}’s`;
  }

  return {
    element: html("div", { class: "results" },
      html("header", { class: "intro" }, verdict,
        html("p", { class: "hint" }, "Both take their scene from Design. To compare two scenes, keep one and change it there.")),
      html("div", { class: "sides" }, ...sides.map((side) => side.element))),
    async enter() {
      const { report } = await designed();
      sides.forEach((side) => side.follow(report.scenario));
    },
  };
}
