export const INK = "#1b1a2e";
export const MUTED = "#67667a";
export const RULE = "#e6e5ec";
export const ACCENT = "#5b21b6";
export const NIGHT = "#0d0b24";

const SERIES = [
  "#2563eb", "#d9480f", "#0b8a6b", "#9333ea", "#b7791f", "#db2777", "#0e7490", "#57606f",
  "#4d7c0f", "#b91c1c", "#0284c7", "#86198f", "#7c4a21", "#4338ca", "#16a34a", "#9f1239",
];

/** The colour of a target, the same in every plot. @param {number} index */
export const seriesColour = (index) => SERIES[index % SERIES.length];

/** Lightness rises all along, so the order survives grey print and colour blindness. */
export const HEAT = [NIGHT, "#231151", "#57157e", "#8f2a81", "#c83e73", "#f3655c", "#fea36f", "#fdf3bb"];

/** Ends as it begins, as a phase does. */
export const CYCLE = ["#e6dfe6", "#7ba1c4", "#5b4aa8", "#2f1437", "#8c2c50", "#c98a6d", "#e6dfe6"];

/**
 * An image of a function, as a data URL.
 * @param {number} width @param {number} height @param {string[]} ramp
 * @param {(column: number, row: number) => number} level from 0 to 1, with row 0 at the top; NaN is left clear
 */
export function raster(width, height, ramp, level) {
  const stops = ramp.map((hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)));
  const image = new ImageData(width, height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const value = level(pixel % width, Math.floor(pixel / width));
    const at = Math.min(0.99999, Math.max(0, value || 0)) * (ramp.length - 1);
    const below = Math.floor(at);
    for (let channel = 0; channel < 3; channel++) {
      const from = stops[below][channel];
      image.data[4 * pixel + channel] = from + (at - below) * (stops[below + 1][channel] - from);
    }
    image.data[4 * pixel + 3] = Number.isNaN(value) ? 0 : 255;
  }
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas.toDataURL();
}
