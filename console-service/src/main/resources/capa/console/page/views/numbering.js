/**
 * The target that each estimate is shown as. A blind search lists the strongest first, so where the scene is known its
 * estimates take the numbers of the nearest targets. Any others follow.
 * @param {import("../types.js").Estimate[]} estimates @param {number[][]} positions of the scene's targets
 */
export function numbering(estimates, positions) {
  const pairs = estimates.flatMap(({ position, doubtful }, estimate) => (doubtful ? [] : positions.map((truth, target) =>
    ({ estimate, target, distance: Math.hypot(...truth.map((value, axis) => value - position[axis])) }))));
  /** @type {number[]} */
  const order = [];
  for (const { estimate, target } of pairs.sort((a, b) => a.distance - b.distance)) {
    if (order[estimate] === undefined && !order.includes(target)) {
      order[estimate] = target;
    }
  }
  let next = positions.length;
  return estimates.map((_, estimate) => order[estimate] ?? next++);
}

/** The same for a report's own simulated echo. @param {import("../types.js").Report} report */
export function simulatedOrder({ estimation, crb }) {
  const estimates = estimation?.targets ?? [];
  return estimation?.search === "local"
    ? estimates.map((_, index) => index)
    : numbering(estimates, crb.targets.map(({ position }) => position));
}
