import { causes, submit } from "../api.js";
import { html, notices, segmented } from "../dom.js";
import { isOneWay } from "../editor/draft.js";
import { designFields } from "../editor/fields.js";
import { helpLine } from "../editor/panel.js";
import { Row } from "../editor/rows.js";
import { plain } from "../format.js";
import { latest } from "../latest.js";
import { Beam, boundMarks } from "../plots/beam.js";
import { Current } from "../plots/current.js";
import { magnification, windowAround } from "../plots/scene.js";
import { awaitedFacts, boundFacts } from "./facts.js";
import { Results } from "./status.js";
import { boundTable, userTable } from "./tables.js";
/** @import {Answer, Draft, Report} from "../types.js" */

/** One of the two designs. */
class Side {
  /** @type {Draft} */
  draft = {};
  /** @type {Answer | undefined} */
  answer;
  /** The options that were set here, which outlast a change of scene. @type {Draft | undefined} */
  own;
  /** @type {Row[]} */
  rows = [];
  pending = true;
  beam = new Beam();
  current = new Current();
  form = html("div", { class: "paired" });
  facts = html("dl", { class: "card facts" }, ...awaitedFacts());
  bounds = html("section", { class: "card" });
  messages = html("div", { role: "alert" });
  results = new Results(this.facts, this.beam.figure.element, this.current.element, this.bounds);
  keep = html("input", { type: "checkbox" });

  /** @param {string} name @param {(scenario: Draft) => Draft} vary its options until it has its own @param {() => void} onchange */
  constructor(name, vary, onchange) {
    this.name = name;
    this.vary = vary;
    this.onchange = onchange;
    this.run = latest(async (signal) => {
      const text = this.text;
      try {
        this.answer = await submit("scenarios", text, signal);
        this.show(this.answer);
      } catch (failure) {
        this.answer = undefined;
        this.showErrors(causes(failure));
        this.results.outdated("Out of date", causes(failure));
      }
      this.pending = text !== this.text;
      if (this.answer && !this.pending) {
        this.results.fresh();
      }
      onchange();
    });
    const options = html("section", { class: "card editor" },
      html("header", {}, html("h2", {}, `Design ${name}`),
        html("label", { class: "hint", "data-help": "This side then stays as it is while Design changes." }, this.keep, "Keep this scene")),
      this.form, this.messages);
    options.append(helpLine(options));
    /** @type {HTMLElement} */
    this.element = html("div", { class: "results side" }, options, this.results.element);
  }

  get text() {
    return JSON.stringify({ ...this.draft, id: `console-${this.name}` });
  }

  compute() {
    this.pending = true;
    this.results.busy(this.answer ? "Out of date, computing…" : "Computing…");
    this.onchange();
    this.run();
  }

  /** Takes a scene, and with it the design options unless this side has its own. @param {Draft} scenario */
  follow(scenario) {
    if (this.keep.checked) {
      return;
    }
    const options = isOneWay(scenario) ? {} : this.own ?? this.vary(scenario);
    this.draft = structuredClone({ ...scenario, ...options, estimation: { search: "none" } });
    this.rows = (isOneWay(scenario) ? [] : designFields(scenario)).map((field) => new Row(field, () => this.draft, () => {
      this.own = { design: this.draft.design, array: this.draft.array };
      this.compute();
    }));
    this.form.replaceChildren(...this.rows.map((row) => row.element),
      isOneWay(scenario) ? html("p", { class: "hint" }, "A one-way link has no design to choose.") : "");
    this.beam.figure.zoom.reset();
    this.compute();
  }

  /** @param {import("../types.js").Notice[]} errors */
  showErrors(errors) {
    this.messages.replaceChildren(...notices(this.rows.reduce((rest, row) => row.claim(rest), errors), "error"));
  }

  /** @param {Answer} answer */
  show(answer) {
    const { report } = answer;
    this.showErrors([]);
    this.facts.replaceChildren(...boundFacts(report).slice(0, report.crb.budget ? 6 : 3));
    this.bounds.replaceChildren(...boundTable(report, true), ...userTable(report), ...notices(report.warnings, "warning"));
    this.current.show(answer);
  }
}

/** The plainest other design: more snapshots, or a free amplitude where the scene has none. @param {Draft} scenario */
function otherDesign({ design = {}, users, targets }) {
  if (design.amplitude === "constant" || design.phaseBits) {
    return { design: { ...design, amplitude: undefined, phaseBits: undefined } };
  }
  const usual = users ? 2 : targets.some((/** @type {Draft} */ target) => target.positionCovariance) ? 4 : 1;
  return { design: { steering: design.steering, snapshots: (design.snapshots ?? usual) === 2 ? 1 : 2 } };
}

/** Designs for a spread are compared over it, since that is what they minimise. @param {Report[]} reports */
function judge([a, b]) {
  const overSpread = a.crb.spread && b.crb.spread && a.crb.spread.mean / b.crb.spread.mean;
  const [ratio, what] = overSpread ? [overSpread, "mean bound over the spread"] : [a.crb.trace / b.crb.trace, "bound"];
  const [better, worse] = ratio < 1 ? "AB" : "BA";
  const gain = Math.max(ratio, 1 / ratio);
  const by = gain < 2 ? `${plain(100 * (1 - 1 / gain), 2)} %` : `${plain(gain, 3)} times`;
  const caveat = !a.crb.spread !== !b.crb.spread ? `, but only ${a.crb.spread ? "A" : "B"} allows for a spread`
    : a.crb.targets.length !== b.crb.targets.length ? ", but they sum over different numbers of targets" : "";
  return `${gain < 1.001 ? `Both designs have the same ${what}, within 0.1 %` : `Design ${better}’s ${what} is ${by} lower than ${worse}’s`}${caveat}`;
}

/** Two designs on the same axes, with the same magnification. @param {() => Promise<Answer>} designed */
export function compareView(designed) {
  const [verdict, messages] = [html("h2", { role: "status", class: "loading" }, "Computing…"), html("div", { role: "alert" })];
  const sides = [new Side("A", () => ({}), () => compare()), new Side("B", otherDesign, () => compare())];
  const both = html("div", { class: "sides", "data-shown": 0 }, ...sides.map((side) => side.element));

  function compare() {
    const reports = sides.flatMap(({ answer }) => (answer ? [answer.report] : []));
    const marks = reports.flatMap(boundMarks);
    const window = windowAround([...marks, ...reports.flatMap(({ scenario }) => scenario.users ?? [])].map(({ position }) => position),
      reports.flatMap(({ scenario }) => [scenario.tx, scenario.rx]));
    const factor = magnification(marks, window);
    for (const { answer, beam } of sides) {
      if (answer) {
        beam.show({ answer, window, factor, focus: answer.report.scenario.targets[0].position });
      }
    }
    const pending = sides.some((side) => side.pending);
    verdict.className = pending ? "loading" : "";
    verdict.textContent = pending ? "Computing…" : reports.length < 2 ? "Two designs, side by side" : judge(reports);
  }

  const chooser = segmented("Design shown", ["Design A", "Design B"], (index) => (both.dataset.shown = String(index)));
  return {
    element: html("div", { class: "results comparison" },
      html("header", { class: "intro" }, verdict,
        html("p", { class: "hint" }, "Both take their scene from Design. To compare two scenes, keep one and change it there.")),
      messages, chooser, both),
    async enter() {
      messages.replaceChildren();
      both.hidden = false;
      sides.filter(({ keep }) => !keep.checked).forEach(({ results }) => results.busy());
      try {
        const { report } = await designed();
        sides.forEach((side) => side.follow(report.scenario));
      } catch (failure) {
        [verdict.className, verdict.textContent, both.hidden] = ["", "The scene in Design has an error", true];
        messages.replaceChildren(...notices(causes(failure), "error"));
      }
    },
  };
}
