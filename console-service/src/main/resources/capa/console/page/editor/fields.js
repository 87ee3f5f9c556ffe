import { SPAN, XYZ, arrayGroup } from "./arrays.js";
import { isOneWay, listOf, set } from "./draft.js";
import { SELF_CALIBRATE, errorFields } from "./elements.js";
import { targetList, userList } from "./points.js";
import { COHERENCE, FREQUENCY, KNOWN, bandFields, noiseField, signalGroup } from "./signal.js";
import { HORIZON, MAX_SPEED, timingGroup } from "./timing.js";
/** @import {Draft} from "../types.js" */
/** @import {Field} from "./rows.js" */
/** @import {Group, Layout} from "./editor.js" */

/** @type {Field} */
const NAME = { label: "Name", path: "id", text: true, help: "the id under which Reports lists the result." };

/** @type {Field} */
const STEERING = {
  label: "Steering", path: "design.steering", usual: "per frequency", choices: { carrier: "at the carrier" },
  help: "a current for each frequency, or the carrier’s for all, as phase shifters give. That squints.",
};

/** @param {Draft} draft @returns {Field[]} */
export const designFields = (draft) => [
  { label: "Method", path: "design.method", usual: "smgd (optimised)",
    choices: { sdr: "sdr (relaxation)", random: "random", fixed: "fixed", orthogonal: "orthogonal (MIMO)" },
    help: "how the current is chosen. Random, fixed and orthogonal are not optimised." },
  { label: "Snapshots", path: "design.snapshots", usual: "automatic", help: listOf(draft, "users").length > 0
    ? "0 to 8 currents for sensing alone, beside the users’ streams."
    : "1 to 8 currents that are sent in turn and share the power." },
  { label: "Basis", path: "design.basis", usual: "automatic",
    choices: { phase: "phase (not phase-only)", matched: "matched", derivative: "derivative" },
    help: "the beams that are added up. Derivative holds the best current." },
  { label: "Amplitude", path: "design.amplitude", usual: "free", choices: { constant: "constant (phase-only)" },
    help: "constant is what phase shifters alone can send." },
  { label: "Phase bits", path: "design.phaseBits", usual: "any phase", help: "1 to 8 bits a phase shifter, at a constant amplitude." },
  ...(draft.band ? [STEERING] : []),
  ...(draft.timing ? [HORIZON] : []),
  ...(draft.tx?.x || draft.rx?.x ? [RECTANGLES] : []),
];

/** @type {Field} */
const RECTANGLES = {
  label: "Rectangles", path: "array", usual: "continuous", choices: { discrete: "discrete" },
  help: "continuous surfaces, or elements half a wavelength apart.",
};

/** @param {Draft} draft @returns {Group} */
function designGroup(draft) {
  const { method, amplitude, phaseBits } = draft.design ?? {};
  const constraint = Number.isFinite(phaseBits) ? `${phaseBits}-bit phases` : amplitude === "constant" ? "phase-only" : "free amplitude";
  const summary = typeof method === "string" && method !== "smgd" ? method : constraint;
  return { title: "Design", folded: true, summary, fields: designFields(draft) };
}

/** @type {Layout} */
export const scenarioGroups = (draft, resolved) => [
  { title: "Targets", list: targetList(draft, resolved) },
  ...(isOneWay(draft) ? [] : [{ title: "Users", folded: true, list: userList(draft, resolved) }]),
  signalGroup(draft, resolved),
  timingGroup(draft),
  ...(isOneWay(draft) ? [] : [arrayGroup("Transmitter", "tx", draft)]),
  arrayGroup("Receiver", "rx", draft),
  ...(isOneWay(draft) ? [] : [designGroup(draft)]),
  {
    title: "Estimation",
    folded: true,
    summary: KNOWN.get?.(draft) ? `known: ${KNOWN.get(draft)}` : "",
    fields: [
      KNOWN,
      { label: "Search", path: "estimation.search", usual: "local", choices: { blind: "blind", none: "none" },
        help: "in the simulated echo: near each target, everywhere, or not at all." },
      ...(draft.timing && (draft.estimation?.search === "blind" || draft.estimation?.maxSpeed) ? [MAX_SPEED] : []),
      SELF_CALIBRATE,
      { label: "Seed", path: "seed", usual: "0", help: "the same seed gives the same simulated noise and element errors." },
      NAME,
    ],
  },
];

/** @type {Field[]} */
const SEARCH = [
  ...XYZ.map((axis) => ({
    label: `Region ${axis}`, path: `estimation.region.${axis}`, unit: "m", parts: SPAN, single: true,
    help: "where to search; give all three axes or none. One number alone is a known coordinate.",
  })),
  { label: "Targets", path: "estimation.count", usual: "detect", help: "how many to find, if you know." },
];

/** @type {Field} */
const SPEED = { label: "Speed", path: "speed", unit: "m/s", usual: "of light", help: "of the wave, as in water or tissue." };

/** @type {Layout} */
export const echoGroups = (draft, resolved) => [
  { title: "Signal", fields: [FREQUENCY, ...bandFields(draft, resolved), { ...noiseField(draft), usual: "estimate" }, SPEED] },
  timingGroup(draft),
  arrayGroup("Receiver", "rx", draft),
  { title: "Search", fields: [...SEARCH, ...(draft.timing ? [MAX_SPEED] : []), KNOWN, SELF_CALIBRATE, NAME] },
];

/** @type {Layout} */
export const recordingGroups = () => [
  { title: "Signal", fields: [
    { ...COHERENCE, set: (draft, coherence) => set(draft, "band", coherence && { coherence }) },
    { label: "Noise", path: "noise", usual: "estimate", help: "the variance of each sample’s noise." },
    { ...SPEED, usual: "the file’s, or light’s" },
  ] },
  { title: "Transmitters", folded: true, fields: errorFields("tx") },
  { title: "Receivers", folded: true, fields: errorFields("rx") },
  { title: "Search", fields: [...SEARCH, SELF_CALIBRATE, NAME] },
];

/** How to read a file that does not tell. @type {Field[]} */
export const FILE_FIELDS = [
  { label: "Variable", path: "variable", usual: "automatic", text: true, help: "the array to take from a file that has several." },
  { label: "Grid", path: "grid", usual: "from the shape", text: true, help: "the cells of a flat list of samples, as in 96x96." },
  { label: "Axes", path: "axes", usual: "automatic", text: true, help: "the stored axes, slowest first, as in y,x." },
  { label: "Phase", path: "phaseConvention", usual: "not stated", choices: { minus: "minus: exp(−jkd)", plus: "plus: exp(+jkd)" },
    help: "the sign of the phase that a wave gains with distance. Unless you state it, minus is assumed." },
];
