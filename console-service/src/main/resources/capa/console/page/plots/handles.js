import { html } from "../dom.js";
import { point } from "../format.js";
import { roundDown } from "./frame.js";

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** Buttons over a beam pattern that move its targets, by pointer or by arrow keys. */
export class Handles {
  /** Where the targets are wanted, which runs ahead of the last report. @type {number[][]} */
  positions = [];
  /** @type {HTMLButtonElement[]} */
  buttons = [];
  dragging = false;

  /**
   * @param {import("./beam.js").Beam} beam
   * @param {{move: (index: number, position: number[]) => void, release: () => void}} listener
   */
  constructor(beam, listener) {
    this.beam = beam;
    this.listener = listener;
    beam.ondraw = () => this.place();
    beam.isDragged = () => this.dragging;
  }

  /** @param {number[][]} positions */
  show(positions) {
    this.positions = positions.map((position) => [...position]);
    this.buttons.splice(positions.length).forEach((button) => button.remove());
    while (this.buttons.length < positions.length) {
      this.buttons.push(this.beam.figure.canvas.appendChild(this.handle(this.buttons.length)));
    }
    this.place();
  }

  place() {
    this.buttons.forEach((button, index) => {
      const position = this.positions[index];
      button.style.left = `${this.beam.frame?.x(position[0]) ?? 0}px`;
      button.style.top = `${this.beam.frame?.y(position[2]) ?? 0}px`;
      button.ariaLabel = `Target ${index + 1} at ${point(position, 2)} m. Arrow keys move it.`;
    });
  }

  /** @param {number} index */
  handle(index) {
    /** @type {{pointer: number[], position: number[]} | undefined} */
    let grip;
    const button = html("button", {
      type: "button",
      class: "handle",
      /** @param {PointerEvent} event */
      onpointerdown: (event) => {
        button.setPointerCapture(event.pointerId);
        grip = { pointer: [event.pageX, event.pageY], position: this.positions[index] };
        this.dragging = true;
      },
      /** @param {PointerEvent} event */
      onpointermove: (event) => {
        if (grip) {
          this.shift(index, grip.position, [event.pageX - grip.pointer[0], grip.pointer[1] - event.pageY], 1);
        }
      },
      onlostpointercapture: () => {
        grip = undefined;
        this.dragging = false;
        this.listener.release();
      },
      /** @param {KeyboardEvent} event */
      onkeydown: (event) => {
        if (Object.hasOwn(ARROWS, event.key)) {
          event.preventDefault();
          this.shift(index, this.positions[index], ARROWS[event.key], event.shiftKey ? 60 : 6, true);
        }
      },
    });
    return button;
  }

  /**
   * Moves a target by some steps, each of some pixels, to a round place within the plot.
   * @param {number} index @param {number[]} from @param {number[]} steps @param {number} pixels
   */
  shift(index, [x, y, z], steps, pixels, roundSteps = false) {
    const frame = this.beam.frame;
    if (!frame) {
      return;
    }
    const unit = roundDown(1 / frame.scale);
    const step = roundSteps ? roundDown(pixels / frame.scale) : pixels / frame.scale;
    /** @param {number} value @param {number[]} span */
    const settle = (value, [low, high]) =>
      Number((Math.round(Math.min(high, Math.max(low, value)) / unit) * unit).toPrecision(10));
    const depths = [frame.up[0] + (frame.up[1] - frame.up[0]) / 20, frame.up[1]];
    this.positions[index] = [settle(x + step * steps[0], frame.across), y, settle(z + step * steps[1], depths)];
    this.place();
    this.listener.move(index, this.positions[index]);
  }
}
