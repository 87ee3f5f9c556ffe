import { json } from "../api.js";
/** @import {Draft} from "../types.js" */

/** The page's own id, so that trying things out never hides the report that another client asked for. */
export const ID = "console";

const EXAMPLES = [
  ["radar-line", "Radar with two line arrays"],
  ["studies/band", "Radar with a 400 MHz band"],
  ["moving-targets", "A car and a pedestrian in motion"],
  ["two-walls", "Panels on two walls of a room"],
  ["four-users", "Sensing while serving four users"],
  ["phase-only", "Panels with phase shifters"],
  ["two-bits", "Panels with 2-bit phases"],
  ["imperfect-panels", "Panels with imperfect elements"],
  ["uplink", "Uplink from two transmitters"],
  ["two-targets", "The paper’s two targets"],
  ["uncertain-target", "The paper’s aperture, uncertain target"],
];

/** @typedef {{name: string, title: string, draft: Draft}} ReadyScene */

/** @returns {Promise<ReadyScene[]>} */
export const readyScenes = () => Promise.all(EXAMPLES.map(async ([name, title]) => {
  const draft = await json(`/page/examples/${name}.json`);
  // The page asks for its own pattern.
  delete draft.design?.beamPattern;
  return { name, title, draft: { ...draft, id: ID } };
}));
