import { html, table } from "../dom.js";
import { degrees, fixed, point, si } from "../format.js";
import { badge } from "./facts.js";
import { simulatedOrder } from "./numbering.js";
/** @import {Report} from "../types.js" */

/** @param {string} text */
const caption = (text) => html("p", { class: "caption" }, text);

/** @param {Report} report @param {boolean} brief for half a page */
export function boundTable(report, brief = false) {
  const { crb, estimation } = report;
  const order = simulatedOrder(report);
  /** @template T @param {T[]} cells */
  const kept = (cells) => cells.filter((_, column) => !(brief && column === 1) && !(column === 7 && !estimation) && !(brief && column === 7));
  const rows = crb.targets.map(({ position, rootBounds, polar }, index) => {
    const error = estimation?.targets[order.indexOf(index)]?.error;
    return kept([badge(index, String(index + 1)), point(position),
      ...rootBounds.map((bound, axis) => (crb.known?.includes("xyz"[axis]) ? "known" : si(bound, "m"))),
      polar ? si(polar.range, "m") : "–", polar ? degrees(polar.azimuth) : "–",
      error ? si(Math.hypot(...error), "m") : "not found"]);
  });
  return [
    table("Bounds by target", kept(["Target", "Position (m)", "Bound in x", "in y", "in z", "in range", "in azimuth", "Simulated error"]), rows),
    caption("A bound is the least standard deviation of an unbiased estimate."
      + (brief || !estimation ? "" : " The simulated error is how far the estimate from one noisy echo lies off.")),
  ];
}

/** What each user asked for and gets. @param {Report} report */
export function userTable({ scenario, users = [] }) {
  const rows = (scenario.users ?? []).map(({ position, sinr }, index) => [
    `U${index + 1}`, point(position), `${fixed(sinr, 1)} dB`,
    `${fixed(Number(users[index].sinr), 1)} dB`, `${fixed(users[index].rate, 2)} bit/s/Hz`]);
  return rows.length === 0 ? [] : [table("Users", ["User", "Position (m)", "SINR needed", "reached", "Rate"], rows),
    caption("SINR is a user’s own stream over the other streams and its noise. The rate is log₂(1 + SINR).")];
}

/**
 * A target's position and its three deviations, or as much of the position as the echo tells.
 * @param {import("../types.js").Estimate} target
 */
function placeCells({ position, covariance, polar, rangeKnown = true, directionKnown = true }) {
  if (rangeKnown && directionKnown) {
    return [point(position, Math.hypot(...position) < 0.2 ? 5 : 4),
      ...covariance.map((row, axis) => (row[axis] === 0 ? "known" : si(Math.sqrt(row[axis]), "m")))];
  }
  if (directionKnown) {
    return [`azimuth ${fixed(polar.azimuth, 2)}°, elevation ${fixed(polar.elevation, 2)}°, range unknown`, "–", "–", "–"];
  }
  return [rangeKnown ? `range ${Number(polar.range.toPrecision(6))} m, direction unknown` : "position unknown", "–", "–", "–"];
}

/**
 * The targets to trust, and apart from them those in doubt.
 * @param {(import("../types.js").Estimate & {name: string, index: number})[]} targets
 */
export function foundTables(targets) {
  /** @param {boolean} inDoubt */
  const rows = (inDoubt) => targets.filter(({ doubtful = false }) => doubtful === inDoubt).map((target) => [
    inDoubt ? `${target.name}?` : badge(target.index, target.name), ...placeCells(target), `${fixed(target.strength, 1)} dB`]);
  const [headings, trusted, doubted] = [["Target", "Position (m)", "σ in x", "in y", "in z", "Strength"], rows(false), rows(true)];
  return [
    trusted.length > 0 && html("section", { class: "card trusted" }, table("Located targets", headings, trusted),
      caption("σ is one standard deviation, with the model’s error taken in. Strength is the echo’s energy over the noise.")),
    doubted.length > 0 && html("section", { class: "card doubts" }, html("h3", {}, "Doubtful"), table("Doubtful targets", headings, doubted),
      caption("Clutter, multiple scattering or the model’s error could explain these. The image rings them with dashes.")),
  ].filter((card) => card !== false);
}
