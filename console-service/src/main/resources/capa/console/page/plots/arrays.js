/** @import {Aperture} from "../types.js" */

export const LIGHT_SPEED = 299_792_458;

/** More elements than this merge on the screen. */
const MAX_SHOWN = 400;

/** @param {number[]} a @param {number[]} b */
const cross = ([ax, ay, az], [bx, by, bz]) => [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx];

/** @param {number[]} vector */
const unit = (vector) => vector.map((part) => part / Math.hypot(...vector));

/** @param {number} count @param {number} spacing */
const span = (count, spacing) => [-1, 1].map((side) => (side * (count - 1) * spacing) / 2);

/** In the array's own coordinates. @param {Aperture} aperture @returns {number[][]} */
function ownOutline({ x = [0, 0], y = [0, 0], line, grid, circle, elements }) {
  if (elements) {
    return elements.filter((_, index) => index % Math.ceil(elements.length / MAX_SHOWN) === 0);
  }
  if (circle) {
    const count = Math.min(circle.count, MAX_SHOWN);
    return Array.from({ length: count }, (_, index) => (2 * Math.PI * index) / count)
      .map((turn) => [circle.radius * Math.cos(turn), circle.radius * Math.sin(turn), 0]);
  }
  const [across, along] = grid
    ? grid.count.map((count, axis) => span(count, grid.spacing[axis]))
    : [line ? span(line.count, line.spacing) : x, y];
  return [[0, 0], [1, 0], [1, 1], [0, 1]].map(([i, j]) => [across[i], along[j], 0]);
}

/** An array's corners in the scene, or its elements where it has no corners. @param {Aperture} aperture */
export function outline(aperture) {
  const { origin = [0, 0, 0], facing = [0, 0, 1], up = [0, 1, 0] } = aperture;
  const [x, z] = [unit(cross(up, facing)), unit(facing)];
  const y = cross(z, x);
  return ownOutline(aperture).map(([a, b, c]) => origin.map((at, axis) => at + a * x[axis] + b * y[axis] + c * z[axis]));
}

/** @param {Aperture} aperture */
export function centre(aperture) {
  const points = outline(aperture);
  return [0, 1, 2].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
}

/** About how wide the beam is at the nearest target, to judge a plot's sampling by. @param {import("../types.js").Scenario} scenario */
export function beamWidth({ tx, rx, targets, frequency, speed = LIGHT_SPEED }) {
  const middle = centre(tx ?? rx);
  /** @param {number[]} point */
  const away = (point) => Math.hypot(...point.map((value, axis) => value - middle[axis]));
  const size = 2 * Math.max(...outline(tx ?? rx).map(([x, , z]) => away([x, middle[1], z])));
  return ((speed / frequency) * Math.min(...targets.map(({ position }) => away(position)))) / size;
}

/**
 * The part of a top view that lies in front of a rectangle, cut along the axis that it faces most. Elements see all around.
 * @param {Aperture} aperture @param {number[][]} spans along x and z @param {number} y
 */
export function inFrontOf({ x, origin = [0, 0, 0], facing = [0, 0, 1] }, spans, y) {
  const [cut, kept] = Math.abs(facing[0]) > Math.abs(facing[2]) ? [0, 1] : [1, 0];
  const slope = facing[2 * cut];
  if (!x || slope === 0) {
    return spans;
  }
  const depth = facing[1] * (y - origin[1]) + Math.min(...spans[kept].map((at) => facing[2 * kept] * (at - origin[2 * kept])));
  const [from, to] = spans[cut];
  const edge = origin[2 * cut] - depth / slope + (Math.sign(slope) * (to - from)) / 40;
  const clipped = slope > 0 ? [Math.max(from, edge), to] : [from, Math.min(to, edge)];
  return spans.map((whole, axis) => (axis === cut && clipped[0] < clipped[1] ? clipped : whole));
}
