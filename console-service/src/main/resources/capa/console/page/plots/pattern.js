import { HEAT, raster } from "./colours.js";
/** @import {Pattern} from "../types.js" */

export const RANGE_DB = 45;

/** Fills in between the rows along rays from the transmitter. @param {Pattern} pattern @param {number} origin */
export function paintFan({ plane: { x: [left, right], z: [near, far] }, values }, origin) {
  const [rows, columns] = [values.length, values[0].length];
  const [width, height] = [2 * columns, 5 * rows + 100];
  /** @param {number} row @param {number} slope */
  const along = (row, slope) => {
    const x = origin + slope * (near + ((far - near) * row) / (rows - 1));
    const at = Math.min(columns - 1.001, Math.max(0, ((x - left) / (right - left)) * (columns - 1)));
    const column = Math.floor(at);
    return values[row][column] + (at - column) * (values[row][column + 1] - values[row][column]);
  };
  return raster(width, height, HEAT, (column, line) => {
    const share = 1 - (line + 0.5) / height;
    const slope = (left + ((right - left) * (column + 0.5)) / width - origin) / (near + share * (far - near));
    const row = Math.floor(share * (rows - 1));
    const [below, above] = [along(row, slope), along(row + 1, slope)];
    return 1 + (10 * Math.log10(below + (share * (rows - 1) - row) * (above - below))) / RANGE_DB;
  });
}

/** @param {Pattern} pattern */
export function paintEvenly({ values }) {
  return raster(values[0].length, values.length, HEAT, (column, line) =>
    1 + (10 * Math.log10(values[values.length - 1 - line][column])) / RANGE_DB);
}

/** @param {Pattern} pattern @returns {import("../types.js").Table} */
export function patternTable({ plane, values }) {
  /** @param {number[]} span @param {number} index @param {number} count */
  const at = ([from, to], index, count) => from + ((to - from) * index) / (count - 1);
  return [
    ["x (m)", "y (m)", "z (m)", "share of the greatest possible power"],
    ...values.flatMap((row, r) => row.map((value, c) => [at(plane.x, c, row.length), plane.y, at(plane.z, r, values.length), value])),
  ];
}
