import { html } from "../dom.js";
import { point } from "../format.js";
import { roundDown } from "./frame.js";

/** @typedef {{key: "targets" | "users", index: number, position: number[]}} Item */

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** A click that slips by fewer pixels only selects. */
const SLIP = 3;

/** Buttons over a beam pattern that move its targets and users, by pointer or by arrow keys. */
export class Handles {
  /** Where they are wanted, which runs ahead of the last report. @type {Item[]} */
  items = [];
  /** @type {HTMLButtonElement[]} */
  buttons = [];
  dragging = false;

  /**
   * @param {import("./beam.js").Beam} beam
   * @param {{select: (item: Item) => void, move: (item: Item) => void, release: () => void}} listener
   */
  constructor(beam, listener) {
    this.beam = beam;
    this.listener = listener;
    beam.ondraw = () => this.place();
    beam.isDragged = () => this.dragging;
  }

  /** @param {import("../types.js").Scenario} scenario */
  show(scenario) {
    this.items = /** @type {const} */ (["targets", "users"]).flatMap((key) =>
      (scenario[key] ?? []).map(({ position }, index) => ({ key, index, position })));
    this.buttons.splice(this.items.length).forEach((button) => button.remove());
    while (this.buttons.length < this.items.length) {
      this.buttons.push(this.beam.figure.canvas.appendChild(this.handle(this.buttons.length)));
    }
    this.place();
  }

  place() {
    const { frame } = this.beam;
    this.buttons.forEach((button, n) => {
      const { key, index, position } = this.items[n];
      button.hidden = !frame?.holds(position[0], position[2], -8);
      button.style.left = `${frame?.x(position[0]) ?? 0}px`;
      button.style.top = `${frame?.y(position[2]) ?? 0}px`;
      button.ariaLabel = `${key === "users" ? "User" : "Target"} ${index + 1} at ${point(position, 2)} m. Arrow keys move it.`;
    });
  }

  /** @param {number} n */
  handle(n) {
    /** @type {{pointer: number[], position: number[], moved: boolean} | undefined} */
    let grip;
    const button = html("button", {
      type: "button",
      class: "handle",
      /** @param {PointerEvent} event */
      onpointerdown: (event) => {
        button.setPointerCapture(event.pointerId);
        grip = { pointer: [event.pageX, event.pageY], position: this.items[n].position, moved: false };
        this.dragging = true;
        this.listener.select(this.items[n]);
      },
      /** @param {PointerEvent} event */
      onpointermove: (event) => {
        const steps = grip ? [event.pageX - grip.pointer[0], grip.pointer[1] - event.pageY] : [];
        if (grip && (grip.moved ||= Math.hypot(...steps) >= SLIP)) {
          this.shift(n, grip.position, steps, 1);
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
          this.listener.select(this.items[n]);
          this.shift(n, this.items[n].position, ARROWS[event.key], event.shiftKey ? 60 : 6, true);
        }
      },
    });
    return button;
  }

  /**
   * Moves an item by some steps, each of some pixels, to a round place within the plot.
   * @param {number} n @param {number[]} from @param {number[]} steps @param {number} pixels
   */
  shift(n, [x, y, z], steps, pixels, roundSteps = false) {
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
    this.items[n].position = [settle(x + step * steps[0], frame.across), y, settle(z + step * steps[1], depths)];
    this.place();
    this.listener.move(this.items[n]);
  }
}
