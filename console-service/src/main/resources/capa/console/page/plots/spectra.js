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
    /** @param {import("../types.js").Report} report */
    show({ id, estimation }) {
      figures.forEach((figure, a) => {
        const series = (estimation?.spectra ?? []).filter(({ axis }) => axis === AXES[a]).map((spectrum) => {
          const { target, span: [from, to], values } = spectrum;
          const start = from - (estimation?.targets[target].position[a] ?? 0);
          return {
            name: String(target + 1),
            colour: seriesColour(target),
            points: values.map((value, i) => [start + ((to - from) * i) / (values.length - 1), value]),
          };
        });
        if (series.length === 0) {
          figure.clear(estimation?.spectra.length ? `${AXES[a]} is known` : "No estimates");
        } else {
          figure.show(linePlot(id, series, `${AXES[a]} from the estimate (m)`, "likelihood"));
        }
      });
    },
  };
}
