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

const SPAN = ["from", "to"];

/** @param {string} name @returns {Field[]} */
const aperture = (name) =>
  ["x", "y"].map((axis) => ({ label: `${name} ${axis}`, path: `${name}.${axis}`, unit: "m", parts: SPAN }));

const FREQUENCY = { label: "Frequency", path: "frequency", unit: "Hz" };
const NOISE = { label: "Noise", path: "noise", unit: "V²/m²" };
const NAME = { label: "Name", path: "id", text: true };
const COUNT = { label: "Targets", path: "estimation.count", usual: "detect" };

/** @type {Field[]} */
export const DESIGN_FIELDS = [
  { label: "Method", path: "design.method", usual: "smgd", choices: ["sdr", "random", "fixed"] },
  { label: "Snapshots", path: "design.snapshots", usual: "automatic" },
  { label: "Basis", path: "design.basis", usual: "automatic", choices: ["phase", "matched", "derivative"],
    names: { phase: "phase (not phase-only)" } },
  { label: "Amplitude", path: "design.amplitude", usual: "free", choices: ["constant"],
    names: { constant: "constant (phase-only)" } },
  { label: "Phase bits", path: "design.phaseBits", usual: "any phase" },
  { label: "Array", path: "array", usual: "continuous", choices: ["discrete"] },
];

/** @param {number} index @returns {Field[]} */
export const targetFields = (index) => [
  { label: "Position", path: `targets[${index}].position`, unit: "m", parts: ["x", "y", "z"] },
  { label: "Reflection", path: `targets[${index}].reflection`, parts: ["real", "imaginary"] },
  { label: "Spread", path: `targets[${index}].positionStd`, unit: "m", usual: "none" },
];

/** @type {Group[]} */
export const SCENARIO_GROUPS = [
  { title: "Signal", fields: [FREQUENCY, { label: "Power", path: "power", unit: "A²" }, NOISE] },
  { title: "Design", fields: DESIGN_FIELDS },
  { title: "Apertures", folded: true, fields: [...aperture("tx"), ...aperture("rx")] },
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

/** @type {Group[]} */
export const RECEIVER_GROUPS = [
  { title: "Signal", fields: [FREQUENCY, NOISE] },
  { title: "Aperture", fields: aperture("rx") },
  { title: "Search", fields: [COUNT, NAME] },
];
