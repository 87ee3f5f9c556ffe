import { svg } from "../dom.js";
import { Frame } from "./frame.js";

/** @typedef {{name: string, colour: string, points: number[][]}} Series */

/** @param {Frame} frame @param {Series} series */
export function line(frame, { points, colour }) {
  return svg("polyline", {
    points: points.map(([x, y]) => `${frame.x(x).toFixed(1)},${frame.y(y).toFixed(1)}`).join(" "),
    fill: "none", stroke: colour, "stroke-width": 1.75, "stroke-linejoin": "round",
  });
}

/** @param {number[]} values */
export function extent(values) {
  return values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
}

/**
 * Curves that rise from zero.
 * @param {string} name @param {Series[]} series @param {string} acrossTitle @param {string} upTitle
 * @returns {import("./figure.js").Plot}
 */
export function linePlot(name, series, acrossTitle, upTitle) {
  const points = series.flatMap((one) => one.points);
  const [from, to] = extent(points.map(([x]) => x));
  const top = 1.04 * extent(points.map(([, y]) => y))[1] || 1;
  return {
    name,
    draw(width, height, zoom) {
      const box = { left: 52, top: 6, width: width - 66, height: height - 40 };
      const frame = zoom.apply(new Frame(box, [from, to > from ? to : from + 1], [0, top]), true);
      return [frame.axes(acrossTitle, upTitle), frame.clipped(...series.map((one) => line(frame, one)))];
    },
    data: () => [
      ["target", acrossTitle, upTitle],
      ...series.flatMap((one) => one.points.map((point) => [one.name, ...point])),
    ],
  };
}
