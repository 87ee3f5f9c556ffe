import { svg } from "../dom.js";
import { plain } from "../format.js";
import { MUTED, RULE, raster } from "./colours.js";

/** @typedef {{left: number, top: number, width: number, height: number}} Box */

/** The largest of 1, 2 and 5 times a power of ten that is at most the value. @param {number} value */
export function roundDown(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * (value >= 5 * power ? 5 : value >= 2 * power ? 2 : 1);
}

/** @param {number[]} span @param {number} count */
function ticks([from, to], count) {
  const step = roundDown((1.8 * (to - from)) / Math.max(2, count));
  const first = Math.ceil(from / step - 1e-9);
  return Array.from({ length: Math.floor(to / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}

/** @param {number} x @param {number} y @param {string} content @param {import("../dom.js").Attributes} attributes */
export function label(x, y, content, attributes = {}) {
  return svg("text", { x, y, fill: MUTED, "text-anchor": "middle", "dominant-baseline": "central", ...attributes },
    content);
}

/** The largest frame within a box that shows just these spans, at one scale. @param {Box} box @param {number[]} across @param {number[]} up */
export function fitted(box, across, up) {
  const scale = Math.min(box.width / (across[1] - across[0]), box.height / (up[1] - up[0]));
  const [width, height] = [scale * (across[1] - across[0]), scale * (up[1] - up[0])];
  return new Frame({ left: box.left + (box.width - width) / 2, top: box.top + (box.height - height) / 2, width, height }, across, up);
}

/** A box on the screen, and the coordinates that it shows. */
export class Frame {
  /** @param {Box} box @param {number[]} across @param {number[]} up */
  constructor(box, across, up) {
    this.box = box;
    this.across = across;
    this.up = up;
  }

  /** Pixels a unit, across. */
  get scale() {
    return this.box.width / (this.across[1] - this.across[0]);
  }

  /** @param {number} value */
  x(value) {
    return this.box.left + (value - this.across[0]) * this.scale;
  }

  /** @param {number} value */
  y(value) {
    return this.box.top + (this.box.height * (this.up[1] - value)) / (this.up[1] - this.up[0]);
  }

  /** @param {number} across @param {number} up @param {number} margin in pixels */
  holds(across, up, margin = -1) {
    const { left, top, width, height } = this.box;
    const [x, y] = [this.x(across) - left, this.y(up) - top];
    return Math.min(x, width - x, y, height - y) > margin;
  }

  /** A picture that covers these spans. @param {string} href @param {number[]} across @param {number[]} up */
  image(href, [left, right], [bottom, top], smooth = true) {
    return svg("image", {
      href, x: this.x(left), y: this.y(top), width: this.x(right) - this.x(left), height: this.y(bottom) - this.y(top),
      preserveAspectRatio: "none", "image-rendering": smooth ? undefined : "pixelated",
    });
  }

  /** The attributes that make an element fill the box. */
  get area() {
    return { x: this.box.left, y: this.box.top, width: this.box.width, height: this.box.height };
  }

  /** Cuts off what leaves the box. @param {import("../dom.js").Child[]} children */
  clipped(...children) {
    return svg("svg", { ...this.area, viewBox: Object.values(this.area).join(" ") }, ...children);
  }

  /** @param {string} acrossTitle @param {string} upTitle */
  axes(acrossTitle, upTitle, grid = RULE) {
    const { left, top, width, height } = this.box;
    const titleAt = Math.max(6, left - 48);
    return svg("g", {},
      ...ticks(this.across, width / 70).flatMap((value) => [
        svg("path", { d: `M${this.x(value)} ${top}v${height}`, stroke: grid }),
        label(this.x(value), top + height + 11, plain(value)),
      ]),
      ...ticks(this.up, height / 45).flatMap((value) => [
        svg("path", { d: `M${left} ${this.y(value)}h${width}`, stroke: grid }),
        label(left - 6, this.y(value), plain(value), { "text-anchor": "end" }),
      ]),
      label(left + width / 2, top + height + 27, acrossTitle),
      label(0, 0, upTitle, { transform: `translate(${titleAt} ${top + height / 2}) rotate(-90)` }));
  }

  /** A colour key to the right of the box. @param {string[]} ramp @param {string[]} marks from the bottom up */
  key(ramp, marks) {
    const { top, height } = this.box;
    const x = this.box.left + this.box.width + 8;
    const href = raster(1, 64, ramp, (_, row) => 1 - row / 63);
    return svg("g", {},
      svg("image", { href, x, y: top, width: 7, height, preserveAspectRatio: "none" }),
      ...marks.map((mark, i) =>
        label(x + 11, top + 4 + (height - 8) * (1 - i / (marks.length - 1)), mark, { "text-anchor": "start" })));
  }
}
