import { html } from "../dom.js";
import { seriesColour } from "./colours.js";
import { Figure } from "./figure.js";
import { linePlot } from "./lines.js";

const AXES = ["x", "y", "z"];

/** The likelihood along each axis through every estimate. */
export function spectra() {
  const figures = AXES.map((axis) => new Figure(`Spectrum along ${axis}`, "spectrum"));
  return {
    element: html("div", { class: "spectra" }, ...figures.map((figure) => figure.element)),
    wait: () => figures.forEach((figure) => figure.wait()),
    /** @param {import("../types.js").Report} report @param {number[]} order the target that each estimate is shown as */
    show({ id, estimation }, order) {
      const all = (estimation?.spectra ?? []).filter(({ target }) => !estimation?.targets[target].doubtful);
      this.element.hidden = all.length === 0;
      figures.forEach((figure, a) => {
        const series = all.filter(({ axis }) => axis === AXES[a]).map((spectrum) => {
          const { target, span: [from, to], values } = spectrum;
          const start = from - (estimation?.targets[target].position[a] ?? 0);
          return {
            name: String(order[target] + 1),
            colour: seriesColour(order[target]),
            points: values.map((value, i) => [start + ((to - from) * i) / (values.length - 1), value]),
          };
        });
        // A known axis has no spectrum.
        figure.element.hidden = series.length === 0;
        if (series.length > 0) {
          figure.caption.textContent = "How well a target there fits the echo.";
          figure.show(linePlot(id, series, `${AXES[a]} from the estimate (m)`, "likelihood"));
        }
      });
    },
  };
}
