import { linkTo, linkedView } from "./link.js";
/** @import {Draft} from "../types.js" */

/** Changes to one field that follow each other within this time are one step. */
const SAME_STEP_MS = 1500;
const MAX_STEPS = 200;

/** The scene's past and future. Each step is also an entry of the browser's history. */
export class SceneHistory extends EventTarget {
  /** @type {string[]} */
  past = [];
  /** @type {string[]} */
  future = [];
  last = { field: "", time: 0 };

  /** @param {Draft} draft */
  constructor(draft) {
    super();
    this.text = JSON.stringify(draft);
  }

  /** @returns {Draft} */
  get draft() {
    return JSON.parse(this.text);
  }

  /** Records a change that the editor already shows. @param {Draft} draft */
  record(draft, field = "") {
    const text = JSON.stringify(draft);
    if (text !== this.text) {
      const continued = field !== "" && field === this.last.field && Date.now() - this.last.time < SAME_STEP_MS;
      this.past = continued ? this.past : [...this.past.slice(1 - MAX_STEPS), this.text];
      this.future = [];
      this.move(text, continued);
      this.last = { field, time: Date.now() };
    }
  }

  /** Replaces the scene. @param {Draft} draft @param {boolean} linked whether the address holds it already */
  open(draft, linked = false) {
    const text = JSON.stringify(draft);
    if (text !== this.text) {
      this.past.push(this.text);
      this.future = [];
      this.move(text, linked);
      this.dispatchEvent(new Event("open"));
    }
  }

  undo() {
    this.step(this.past, this.future);
  }

  redo() {
    this.step(this.future, this.past);
  }

  /** @param {string[]} from @param {string[]} to */
  step(from, to) {
    const text = from.pop();
    if (text !== undefined) {
      to.push(this.text);
      this.move(text, false);
      this.dispatchEvent(new Event("step"));
    }
  }

  /** @param {string} text @param {boolean} inPlace */
  move(text, inPlace) {
    this.text = text;
    this.last = { field: "", time: 0 };
    history[inPlace ? "replaceState" : "pushState"](null, "", linkTo(linkedView(), text));
    this.dispatchEvent(new Event("change"));
  }
}
