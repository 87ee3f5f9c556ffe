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
export function simulatedOrder({ estimation, crb, scenario }) {
  const estimates = estimation?.targets ?? [];
  if (estimation?.search === "local") {
    return estimates.map((_, index) => index);
  }
  if (!scenario.timing) {
    return numbering(estimates, crb.targets.map(({ position }) => position));
  }
  // Moving targets may share a place. An estimate less its errors is the position and the velocity of its own target.
  /** @param {number[] | undefined} value @param {number[] | undefined} error */
  const less = (value = [], error = []) => value.map((part, axis) => part - error[axis]);
  return numbering(
    estimates.map((one) => ({
      ...one, doubtful: one.doubtful || !one.error, position: [...less(one.position, one.error), ...less(one.velocity, one.velocityError)],
    })),
    crb.targets.map(({ position }, index) => [...position, ...trueVelocity(scenario.targets[index])]));
}

/** @param {import("../types.js").Target} target */
export const trueVelocity = (target) => target.trueVelocity ?? target.velocity ?? [0, 0, 0];
