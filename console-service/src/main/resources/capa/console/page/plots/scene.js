import { svg } from "../dom.js";
import { plain } from "../format.js";
import { centre, outline } from "./arrays.js";
import { NIGHT, seriesColour } from "./colours.js";
import { Frame, label, roundDown } from "./frame.js";
import { extent } from "./lines.js";

/** @typedef {{name: string, position: number[], covariance: number[][]}} Mark */
/** @typedef {{x: number[], near: number, depth: number}} Window What must be in sight: x, and z from near to near + depth. */
/** @import {Aperture} from "../types.js" */

/** @param {number[][]} positions @param {(Aperture | undefined)[]} apertures @returns {Window} */
export function windowAround(positions, apertures) {
  const points = [[0, 0, positions.length === 0 ? 5 : 0], ...positions, ...apertures.flatMap((one) => (one ? outline(one) : []))];
  const [left, right] = extent(points.map(([x]) => x));
  const [nearest, farthest] = extent([0, ...points.map(([, , z]) => z)]);
  const margin = 0.15 * Math.max(right - left, farthest - nearest) || 1;
  const near = nearest < 0 ? nearest - margin : 0;
  return { x: [left - margin, right + margin], near, depth: farthest + margin - near };
}

/** The scene from above, with a metre as long across as up. @param {Window} window @param {number} width @param {number} height */
export function topView({ x: [left, right], near, depth }, width, height, keyWidth = 8) {
  const box = { left: 38, top: 6, width: width - 38 - keyWidth, height: height - 40 };
  const scale = Math.min(box.width / (right - left), box.height / depth);
  const [middle, half] = [(left + right) / 2, box.width / scale / 2];
  return new Frame(box, [middle - half, middle + half], [near, near + box.height / scale]);
}

/** The one-sigma ellipse of x and z. @param {number[][]} covariance */
function ellipse([[xx, , xz], , [, , zz]]) {
  const [mean, gap] = [(xx + zz) / 2, Math.hypot((xx - zz) / 2, xz)];
  const degrees = (90 / Math.PI) * Math.atan2(2 * xz, xx - zz);
  return { major: Math.sqrt(mean + gap), minor: Math.sqrt(Math.max(0, mean - gap)), degrees };
}

/**
 * A round magnification that shows the largest ellipse well. It keeps the previous one while that still does.
 * @param {Mark[]} marks @param {Window} window
 */
export function magnification(marks, { x, depth }, previous = 0) {
  const largest = Math.max(...marks.map(({ covariance }) => ellipse(covariance).major));
  const ideal = (0.15 * Math.max(depth, (x[1] - x[0]) / 2)) / largest;
  if (previous > ideal / 2.5 && previous < ideal * 1.5) {
    return previous;
  }
  return Number.isFinite(ideal) && ideal > 1 ? roundDown(ideal) : 1;
}

/** @param {number} factor */
export function magnificationNote(factor) {
  return `Ellipses are 1σ in x and z, ${factor === 1 ? "to scale" : `magnified ${plain(factor)} times`}.`;
}

/** @param {Frame} frame @param {Mark[]} marks @param {number} factor @param {string} [edge] */
export function drawMarks(frame, marks, factor, edge) {
  return marks.map(({ name, position: [x, , z], covariance }, index) => {
    const { major, minor, degrees } = ellipse(covariance);
    const [colour, pixels] = [seriesColour(index), factor * frame.scale];
    const text = [...name].slice(0, 2).join("");
    // The badge stands beside the target, across the long axis, so that it hides none of the ellipse.
    const side = (Math.PI / 180) * (degrees + (degrees > 0 ? 90 : -90));
    const [bx, by] = [-Math.cos(side), Math.sin(side)].map((part) => part * Math.min(60, minor * pixels + 26));
    const [drawn, stroke] = [Number.isFinite(major), edge ?? colour];
    const shape = { rx: Math.max(0.5, major * pixels), ry: Math.max(0.5, minor * pixels), transform: `rotate(${-degrees})` };
    return svg("g", { transform: `translate(${frame.x(x)} ${frame.y(z)})` },
      // A dark edge keeps the ellipse clear of the bright beam that it lies in.
      drawn && edge && svg("ellipse", { ...shape, fill: NIGHT, stroke: NIGHT, "stroke-width": 4.5, opacity: 0.8 }),
      drawn && svg("ellipse", { ...shape, fill: stroke, "fill-opacity": 0.15, stroke, "stroke-width": 1.25 }),
      svg("circle", { r: 4, fill: colour, stroke: "#fff", "stroke-width": 1.5 }),
      svg("circle", { cx: bx, cy: by, r: 9, fill: colour }),
      label(bx, by, text, { fill: "#fff", "font-weight": 600 }));
  });
}

/** @param {Frame} frame @param {Record<string, Aperture | undefined>} apertures @param {string} colour */
export function drawApertures(frame, apertures, colour) {
  let taken = [Infinity, Infinity];
  return Object.entries(apertures).flatMap(([name, aperture]) => {
    if (!aperture) {
      return [];
    }
    const points = outline(aperture).map(([x, , z]) => `${frame.x(x)},${frame.y(z)}`);
    const d = aperture.elements || aperture.circle ? points.map((point) => `M${point}h0`).join("") : `M${points.join("L")}Z`;
    const [x, , z] = centre(aperture);
    // Two arrays often share a place, but their names must not.
    const crowded = Math.hypot(frame.x(x) - taken[0], frame.y(z) - 13 - taken[1]) < 16;
    taken = [frame.x(x), frame.y(z) - (crowded ? 27 : 13)];
    return [
      svg("path", { d, fill: "none", stroke: colour, "stroke-width": 6, "stroke-linecap": "round", "stroke-linejoin": "round" }),
      label(taken[0], taken[1], name, { fill: colour, "font-weight": 600 }),
    ];
  });
}

/** @param {Mark[]} marks @returns {import("../types.js").Table} */
export function markTable(marks) {
  return [
    ["target", "x (m)", "y (m)", "z (m)", ...["xx", "xy", "xz", "yy", "yz", "zz"].map((pair) => `${pair} (m^2)`)],
    ...marks.map(({ name, position, covariance: c }) => [name, ...position, ...c[0].slice(0, 3), c[1][1], c[1][2], c[2][2]]),
  ];
}
