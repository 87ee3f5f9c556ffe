/**
 * @typedef {object} Field
 * @property {string} label
 * @property {string} path as the API's errors name it
 * @property {string} [unit]
 * @property {string[]} [parts] the names of a list's items, one input each
 * @property {string[]} [choices]
 * @property {Record<string, string>} [names] how a choice is shown, if not as itself
 * @property {string} [usual] what an empty field means
 * @property {boolean} [text] whether a number is to be taken as text
 *
 * @typedef {{title: string, fields: Field[], folded?: boolean}} Group
 */
/** @import {Draft} from "../types.js" */

const SPAN = ["from", "to"];
const XYZ = ["x", "y", "z"];

/** @param {Draft} draft */
const isOneWay = ({ link }) => link === "one-way";

/** Whether a scenario is in radar units, as far as its form shows. @param {Draft} draft */
function inWatts(draft) {
  const targets = Array.isArray(draft.targets) ? draft.targets : [];
  return !targets.some((target) => target?.reflection !== undefined)
    && (isOneWay(draft) || draft.snr !== undefined || targets.some((target) => target?.rcs !== undefined)
      || /(W|dBm) *($|,)/.test(`${draft.power},${draft.noise}`));
}

/** The fields of the shape that an array has. @param {string} name @param {Draft} draft @returns {Field[]} */
function aperture(name, draft) {
  const shape = ["line", "grid", "circle", "elements"].find((kind) => draft[name]?.[kind]);
  if (!shape) {
    return ["x", "y"].map((axis) => ({ label: `${name} ${axis}`, path: `${name}.${axis}`, unit: "m", parts: SPAN }));
  }
  const count = { label: `${name} count`, path: `${name}.${shape}.count`, parts: shape === "grid" ? ["nx", "ny"] : undefined };
  return [...(shape === "elements" ? [] : [count]), { label: `${name} origin`, path: `${name}.origin`, unit: "m", parts: XYZ }];
}

const FREQUENCY = { label: "Frequency", path: "frequency", unit: "Hz" };

/** @param {Draft} draft @returns {Field} */
const noise = (draft) => (draft.snr === undefined
  ? { label: "Noise", path: "noise", unit: inWatts(draft) ? "W" : "V²/m²" }
  : { label: "SNR", path: "snr", unit: "dB" });

const NAME = { label: "Name", path: "id", text: true };
const COUNT = { label: "Targets", path: "estimation.count", usual: "detect" };

/** @type {Field[]} */
export const DESIGN_FIELDS = [
  { label: "Method", path: "design.method", usual: "smgd", choices: ["sdr", "random", "fixed", "orthogonal"] },
  { label: "Snapshots", path: "design.snapshots", usual: "automatic" },
  { label: "Basis", path: "design.basis", usual: "automatic", choices: ["phase", "matched", "derivative"],
    names: { phase: "phase (not phase-only)" } },
  { label: "Amplitude", path: "design.amplitude", usual: "free", choices: ["constant"],
    names: { constant: "constant (phase-only)" } },
  { label: "Phase bits", path: "design.phaseBits", usual: "any phase" },
  { label: "Array", path: "array", usual: "continuous", choices: ["discrete"] },
];

/** @param {number} index @param {Draft} draft @returns {Field[]} */
export function targetFields(index, draft) {
  const target = `targets[${index}]`;
  const position = draft.targets[index]?.position?.range === undefined
    ? [{ label: "Position", path: `${target}.position`, unit: "m", parts: XYZ }]
    : [["Range", "m"], ["Azimuth", "°"], ["Elevation", "°"]]
      .map(([label, unit]) => ({ label, unit, path: `${target}.position.${label.toLowerCase()}` }));
  const radar = isOneWay(draft)
    ? { label: "Power", path: `${target}.power`, unit: "W", usual: "the scene’s" }
    : { label: "RCS", path: `${target}.rcs`, unit: "m²" };
  return [
    ...position,
    inWatts(draft) ? radar : { label: "Reflection", path: `${target}.reflection`, parts: ["real", "imaginary"] },
    { label: "Spread", path: `${target}.positionStd`, unit: "m", usual: "none" },
  ];
}

/** How strong a new target is. @param {Draft} draft */
export const usualStrength = (draft) =>
  (inWatts(draft) ? { [isOneWay(draft) ? "power" : "rcs"]: isOneWay(draft) ? 0.001 : 1 } : { reflection: [10, 10] });

/** @param {Draft} draft @returns {Group[]} */
export const scenarioGroups = (draft) => [
  { title: "Signal", fields: [FREQUENCY, { label: "Power", path: "power", unit: inWatts(draft) ? "W" : "A²" }, noise(draft)] },
  ...(isOneWay(draft) ? [] : [{ title: "Design", fields: DESIGN_FIELDS }]),
  { title: "Apertures", folded: true, fields: [...(isOneWay(draft) ? [] : aperture("tx", draft)), ...aperture("rx", draft)] },
  {
    title: "Estimation and name",
    folded: true,
    fields: [
      { label: "Search", path: "estimation.search", usual: "local", choices: ["blind", "none"] },
      { label: "Seed", path: "seed", usual: "0" },
      NAME,
    ],
  },
];

/** @param {Draft} draft @returns {Group[]} */
export const receiverGroups = (draft) => [
  { title: "Signal", fields: [FREQUENCY, { ...noise(draft), usual: "estimate" }] },
  { title: "Aperture", fields: aperture("rx", draft) },
  { title: "Search", fields: [COUNT, NAME] },
];

/** @returns {Group[]} */
export const recordingGroups = () => [
  { title: "Signal", fields: [{ label: "Coherence", path: "band.coherence", usual: "full", choices: ["unknown-delay", "none"] }] },
  { title: "Region", fields: XYZ.map((axis) => ({ label: axis, path: `estimation.region.${axis}`, unit: "m", parts: SPAN })) },
  { title: "Search", fields: [COUNT, NAME] },
];
