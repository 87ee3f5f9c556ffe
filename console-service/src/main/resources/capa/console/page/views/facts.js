import { html } from "../dom.js";
import { counted, plain, scientific, si } from "../format.js";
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

/** Stand-ins of the same size, until there are numbers. */
export const awaitedFacts = () => ["Least error", "Cramér-Rao bound"].map((name) => fact(name, "\u00a0", "", { class: "awaited" }));

/** @param {Report} report */
export const seconds = ({ timings }) => Object.values(timings).reduce((sum, part) => sum + part);

/** @param {number} ratio */
const times = (ratio) => `${ratio < 100 ? ratio.toPrecision(3) : plain(ratio, 3)} ×`;

/** @param {Report} report */
function snapshotsFact({ design, scenario: { users = [], design: asked }, crb }) {
  if (!design) {
    return undefined;
  }
  const chosen = asked?.snapshots === undefined && crb.spread && design.snapshots > 1;
  const note = design.method === "orthogonal" ? "one signal for each element"
    : users.length > 0 ? `${counted(users.length, "stream")} for users, ${design.snapshots - users.length} for sensing alone`
      : chosen ? "chosen for the spread, where one current leaves nulls"
        : design.snapshots === 1 ? "one current has all the power" : "currents that share the power";
  return fact("Snapshots", String(design.snapshots), note, { "data-snapshots": design.snapshots });
}

/** The lower bound shows how good the optimiser was, but only if it minimised the trace. @param {Report} report */
function qualityFact({ design, crb, users }) {
  if (design?.loss !== undefined) {
    const [name, against] = design.method === "given" ? ["your current", "capa’s own design"]
      : users?.length ? ["the users", "no users"] : [design.phaseBits ? `${design.phaseBits}-bit phases` : "phase-only", "a free amplitude"];
    return fact(`Cost of ${name}`, times(design.loss), `against ${against}${design.snapshots > 1 && design.snapshots <= 8 ? ", in as many snapshots" : ""}`, { "data-loss": design.loss });
  }
  if (!design?.lowerBound || crb.spread) {
    return undefined;
  }
  const excess = Math.max(0, design.trace / design.lowerBound - 1);
  return fact("Above the lower bound", excess < 1e-4 ? "< 0.01 %" : `${plain(100 * excess, 3)} %`,
    `proven for currents in the ${design.basis} basis only`);
}

/** @param {Report} report */
function spreadFact({ crb: { spread } }) {
  return spread && fact("Over the spread", `${scientific(spread.mean)} m²`,
    `the mean of ${spread.samples} draws; 95\u00a0% are below ${scientific(spread.percentile95, 2).replaceAll(" ", "\u00a0")}`,
    { "data-spread": spread.mean });
}

/** @param {Report} report */
function velocityFact({ crb: { targets } }) {
  const bounds = targets.flatMap(({ velocity }) => velocity ?? []);
  /** @param {"radial" | "transverse"} part */
  const worst = (part) => Math.max(...bounds.map((bound) => bound[part]));
  return bounds.length === 0 ? undefined : fact("Least radial velocity error", si(worst("radial"), "m/s"),
    `${si(worst("transverse"), "m/s")} transverse${bounds.length > 1 ? "; each of the hardest target" : ""}`, { "data-radial": worst("radial") });
}

/** The three bounds of imperfect elements, and what each kind of error costs. @param {Report} report */
function errorFacts({ crb: { trace, ideal, uncorrected, budget } }) {
  if (ideal === undefined || uncorrected === undefined || !budget) {
    return [];
  }
  const [largest, ...others] = Object.entries(budget).sort(([, a], [, b]) => b - a)
    .map(([kind, share]) => `${kind.replace(".", "\u00a0")}\u00a0${Math.round((100 * share) / uncorrected)}\u00a0%`);
  /** @param {string} name @param {number} value @param {import("../dom.js").Attributes} attributes */
  const root = (name, value, attributes = {}) => fact(name, si(Math.sqrt(value), "m"), "RMS, over all positions", attributes);
  return [
    root("With perfect elements", ideal, { "data-ideal": ideal }),
    root("With self-calibration", trace),
    root("Without calibration", uncorrected, { "data-uncorrected": uncorrected }),
    fact("Costliest error", largest, ["of the uncalibrated squared error", ...others].join("; "), { "data-budget": largest }),
  ];
}

/** The headline numbers of a design. @param {Report} report */
export function boundFacts(report) {
  const { crb } = report;
  const worst = Math.max(...crb.targets.map(({ rootTrace }) => rootTrace));
  const hardest = crb.targets.findIndex(({ rootTrace }) => rootTrace === worst);
  return [
    fact("Least error", si(worst, "m"), crb.targets.length === 1 ? "the RMS that no unbiased estimate beats" : `RMS, for target ${hardest + 1}, the hardest`),
    fact("Cramér-Rao bound", `${scientific(crb.trace, 4)} m²`,
      crb.spread ? "its trace, at the positions aimed at" : "its trace, over all positions", { "data-trace": crb.trace }),
    ...errorFacts(report), velocityFact(report), spreadFact(report), snapshotsFact(report), qualityFact(report),
  ].filter((one) => one !== undefined);
}

/** @param {Report} report @param {number | "pending" | "failed"} exact the trace of the same design with no spread */
export function spreadCostFact({ crb: { spread }, design }, exact) {
  const note = `the mean, against exact positions${design ? ` in ${counted(design.snapshots, "snapshot")}` : ""}`;
  return typeof exact === "number" && spread
    ? fact("Cost of the spread", times(spread.mean / exact), note, { "data-spread-cost": spread.mean / exact })
    : fact("Cost of the spread", exact === "failed" ? "–" : "\u00a0", note, { class: exact === "pending" && "awaited" });
}

/** The scene with exact positions, but the snapshots and the basis that the spread chose. @param {Report} report */
export function withoutSpread({ scenario, design }) {
  const chosen = design && ["smgd", "random"].includes(design.method)
    && { snapshots: design.snapshots - (scenario.users?.length ?? 0), basis: design.basis };
  return {
    ...scenario,
    id: "console-exact",
    targets: scenario.targets.map((target) => ({ ...target, positionCovariance: undefined, truePosition: undefined })),
    design: design && { ...scenario.design, ...chosen, beamPattern: undefined },
    estimation: { search: "none" },
  };
}
