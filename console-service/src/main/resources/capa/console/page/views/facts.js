import { html, table } from "../dom.js";
import { counted, plain, point, scientific, si } from "../format.js";
import { seriesColour } from "../plots/colours.js";
/** @import {Report} from "../types.js" */

/** A target's name beside its colour. @param {number} index @param {string} name */
export function badge(index, name) {
  const dot = html("i");
  dot.style.background = seriesColour(index);
  return html("span", { class: "badge" }, dot, name);
}

/** @param {string} name @param {string} value @param {string} note @param {import("../dom.js").Attributes} attributes */
export function fact(name, value, note, attributes = {}) {
  return html("div", { class: "fact" },
    html("dt", {}, name), html("dd", attributes, value), html("dd", { class: "note" }, note));
}

/** @param {Report} report */
export const computingTime = ({ timings }) => si(Object.values(timings).reduce((sum, part) => sum + part), "s");

/** The headline numbers of a design. @param {Report} report */
export function boundFacts(report) {
  const { crb, design } = report;
  const worst = Math.max(...crb.targets.map(({ rootTrace }) => rootTrace));
  const excess = design?.lowerBound ? Math.max(0, design.trace / design.lowerBound - 1) : undefined;
  return [
    fact("Cramér-Rao bound", `${scientific(crb.trace, 4)} m²`, "trace over all positions", { "data-trace": crb.trace }),
    fact("Least error", si(worst, "m"), "RMS, for the hardest target"),
    excess === undefined
      ? fact("Above the floor", "–", design ? "this design is not optimised" : "a one-way link has no design")
      : fact("Above the floor", excess < 1e-4 ? "< 0.01 %" : `${plain(100 * excess, 3)} %`,
        `proven for the ${design?.basis} basis`),
    fact("Computed in", computingTime(report), counted(design?.iterations ?? 0, "iteration")),
  ];
}

/** @param {Report} report */
export function boundTable({ crb, estimation }) {
  /** Estimates come in their own order, but each error leads back to its target. @param {number[]} truth */
  const missed = (truth) => estimation?.targets.find(({ position, error }) =>
    error && Math.hypot(...position.map((value, axis) => value - error[axis] - truth[axis])) < 1e-9)?.error;
  return table("Bounds by target", ["Target", "Position (m)", "Bound in x", "in y", "in z", "in range", "in azimuth", "Simulated error"],
    crb.targets.map(({ position, rootBounds, polar }, index) => {
      const error = missed(position);
      return [badge(index, String(index + 1)), point(position),
        ...rootBounds.map((bound, axis) => (crb.known?.includes("xyz"[axis]) ? "known" : si(bound, "m"))),
        polar ? si(polar.range, "m") : "–", polar ? `${plain(polar.azimuth, 3)}°` : "–",
        error ? si(Math.hypot(...error), "m") : "–"];
    }));
}
