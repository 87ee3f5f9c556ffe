import { causes, derived, json } from "../api.js";
import { button, html, notices } from "../dom.js";
import { save } from "../files.js";
import { counted, plain, si } from "../format.js";
import { INK } from "../plots/colours.js";
import { Figure } from "../plots/figure.js";
import { focusedImage } from "../plots/image.js";
import * as scene from "../plots/scene.js";
import { spectra } from "../plots/spectra.js";
import { seconds } from "./facts.js";
import { numbering } from "./numbering.js";
import { Results } from "./status.js";
import { foundTables } from "./tables.js";
/** @import {Answer, Report} from "../types.js" */

/** @param {Figure} figure @param {Report} report @param {scene.Mark[]} marks */
function showFromAbove(figure, { id, scenario }, marks) {
  const rx = scenario?.rx;
  const window = scene.windowAround(marks.flatMap(({ position, covariance }) =>
    [-1, 1].map((side) => position.map((value, axis) => value + side * Math.sqrt(covariance[axis][axis])))).filter((edge) => edge.every(Number.isFinite)), [rx]);
  const factor = scene.magnification(marks, window);
  figure.element.hidden = marks.length === 0;
  figure.zoom.reset();
  figure.show({
    name: id,
    draw(width, height, zoom) {
      const [frame, shown] = [zoom.apply(scene.topView(window, width, height)), scene.zoomed(factor, zoom)];
      figure.caption.textContent = `Seen from above. ${scene.magnificationNote(shown)}`;
      return [frame.axes("x (m)", "z (m)"),
        frame.clipped(...scene.drawApertures(frame, { rx }, INK), ...scene.drawMarks(frame, marks, shown))];
    },
    data: () => scene.markTable(marks),
  });
}

/** @param {Report} report */
function summary(report) {
  const { recording, estimation } = report;
  return [
    recording && `${counted(recording.channels, "channel")} at ${recording.frequencies === 1 ? "one frequency" : `${recording.frequencies} frequencies`}.`,
    estimation?.explained !== undefined && `The targets explain ${plain(100 * estimation.explained, 3)} % of the echo’s energy.`,
    `Found in ${si(seconds(report), "s")}.`,
  ].filter(Boolean).join(" ");
}

/** What a search of a file found. */
export function foundView() {
  const [image, figure, likelihood] = [focusedImage(), new Figure("Located targets", "scene"), spectra()];
  const [warnings, tables, footer] = [html("div"), html("div", { class: "results" }), html("section", { class: "card toolbar" })];
  const results = new Results(warnings, image.element, tables, figure.element, likelihood.element, footer);
  let focusing = new AbortController();
  results.element.hidden = true;
  return {
    results,
    /** @param {Answer} answer @param {FormData} form as it was searched @param {number[][]} truth the targets' positions, if known */
    show(answer, form, truth) {
      const { report } = answer;
      const estimates = report.estimation?.targets ?? [];
      const order = numbering(estimates, truth);
      const targets = estimates.map((target, n) => ({ ...target, index: order[n], name: String(order[n] + 1) }))
        .sort((a, b) => a.index - b.index);
      results.element.hidden = false;
      results.fresh();
      warnings.replaceChildren(...notices(report.warnings, "warning", order));
      tables.replaceChildren(...foundTables(targets));
      footer.replaceChildren(button("Download the report", () => save(JSON.stringify(report), report.id, "json")),
        html("span", { class: "hint effort" }, summary(report)));
      showFromAbove(figure, report, targets.filter(({ doubtful }) => !doubtful));
      likelihood.show(report, order);
      focusing.abort();
      focusing = new AbortController();
      image.wait();
      json(derived(answer, "image"), { method: "POST", body: form, signal: focusing.signal }).then(
        (projections) => image.show(report.id, projections, targets),
        (failure) => causes(failure).forEach(({ field, message }) => image.clear(`No image: ${field} ${message}`)));
    },
  };
}
