import { causes, derived, json } from "../api.js";
import { svg } from "../dom.js";
import { plain } from "../format.js";
import { latest } from "../latest.js";
import { centre, inFrontOf, outline } from "./arrays.js";
import { HEAT, NIGHT, raster } from "./colours.js";
import { Figure } from "./figure.js";
import { drawApertures, drawMarks, magnificationNote, markTable, topView } from "./scene.js";
/** @import {Answer, Pattern, Report} from "../types.js" */

const RANGE_DB = 45;
const KEY_WIDTH = 58;
const PAUSE_MS = 250;

/** A beam that leaves from z = 0 is narrow across and smooth along, so it takes many columns and few rows. */
const FAN_POINTS = { rough: "128,9", sharp: "480,56" };
const EVEN_POINTS = { rough: "48,32", sharp: "240,160" };

/** Each target with its block of the bound. @param {Report} report */
export function boundMarks({ crb }) {
  return crb.targets.map(({ position }, n) => ({
    name: String(n + 1),
    position,
    covariance: crb.matrix.slice(3 * n, 3 * n + 3).map((row) => row.slice(3 * n, 3 * n + 3)),
  }));
}

/** Fills in between the rows along rays from the transmitter. @param {Pattern} pattern @param {number} origin */
function paintFan({ plane: { x: [left, right], z: [near, far] }, values }, origin) {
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
function paintEvenly({ values }) {
  return raster(values[0].length, values.length, HEAT, (column, line) =>
    1 + (10 * Math.log10(values[values.length - 1 - line][column])) / RANGE_DB);
}

/** A design's beam pattern under its targets and their error ellipses. It comes roughly first, then sharply. */
export class Beam {
  figure = new Figure("Beam pattern", "beam");
  /** @type {{answer: Answer, window: import("./scene.js").Window, factor: number, y: number} | undefined} */
  state;
  /** @type {{pattern: Pattern, href: string} | undefined} */
  image;
  /** @type {import("./frame.js").Frame | undefined} */
  frame;
  /** @type {AbortController | undefined} */
  sharpening;
  asked = "";
  problem = "";
  ondraw = () => {};
  isDragged = () => false;

  refresh = latest(async (signal) => {
    const asked = this.asked;
    await this.fetch(asked, "rough", signal);
    this.sharpenSoon(asked);
  });

  /** The sharp pattern would take the processor from a drag, so it waits for the end. @param {string} asked */
  sharpenSoon(asked) {
    setTimeout(() => {
      if (asked !== this.asked || this.problem !== "") {
        return;
      }
      if (this.isDragged()) {
        this.sharpenSoon(asked);
      } else {
        this.sharpening = new AbortController();
        this.fetch(asked, "sharp", this.sharpening.signal);
      }
    }, PAUSE_MS);
  }

  /** @param {NonNullable<Beam["state"]>} state */
  show(state) {
    this.state = state;
    this.figure.show({
      name: state.answer.report.id,
      draw: (width, height) => this.draw(state, width, height),
      data: () => this.data(state.answer.report),
    });
  }

  /** @param {NonNullable<Beam["state"]>} state @param {number} width @param {number} height */
  draw({ answer, window, factor, y }, width, height) {
    const frame = (this.frame = topView(window, width, height, KEY_WIDTH));
    /** @param {number[]} span */
    const text = (span) => span.map((value) => value.toPrecision(4)).join();
    const [near, far] = frame.up;
    const { tx, rx } = answer.report.scenario;
    const [across, up] = inFrontOf(tx ?? rx, [frame.across, [near === 0 ? far / 40 : near, far]], y);
    const asked = derived(answer, "beam-pattern", { x: text(across), y: String(y), z: text(up) });
    if (!answer.report.design) {
      [this.asked, this.image, this.problem] = ["", undefined, "The targets emit, so there is no beam."];
    } else if (asked !== this.asked) {
      this.asked = asked;
      this.sharpening?.abort();
      this.figure.element.dataset.detail = "stale";
      this.refresh();
    }
    this.figure.caption.textContent =
      `${this.problem || `Power in the plane y = ${plain(y)} m, without path loss.`} ${magnificationNote(factor)}`;
    this.ondraw();
    return [
      svg("rect", { ...frame.area, fill: NIGHT }),
      frame.clipped(this.picture(frame)),
      frame.axes("x (m)", "z (m)", "#ffffff12"),
      frame.clipped(...drawApertures(frame, { tx, rx }, "#fff"),
        ...drawMarks(frame, boundMarks(answer.report), factor, "#7df3ff")),
      frame.key(HEAT, [plain(-RANGE_DB), plain((-2 * RANGE_DB) / 3), plain(-RANGE_DB / 3), "0 dB"]),
    ];
  }

  /** @param {import("./frame.js").Frame} frame */
  picture(frame) {
    if (!this.image) {
      return undefined;
    }
    const { x: [left, right], z: [near, far] } = this.image.pattern.plane;
    return svg("image", {
      href: this.image.href, x: frame.x(left), y: frame.y(far), preserveAspectRatio: "none",
      width: frame.x(right) - frame.x(left), height: frame.y(near) - frame.y(far),
    });
  }

  /** @param {string} asked @param {"rough" | "sharp"} detail @param {AbortSignal} signal */
  async fetch(asked, detail, signal) {
    const tx = this.state?.answer.report.scenario.tx;
    if (!tx) {
      return;
    }
    const fans = this.frame?.up[0] === 0 && outline(tx).every(([, , z]) => z === 0);
    try {
      const pattern = await json(`${asked}&points=${(fans ? FAN_POINTS : EVEN_POINTS)[detail]}`, { signal });
      this.image = { pattern, href: fans ? paintFan(pattern, centre(tx)[0]) : paintEvenly(pattern) };
      this.problem = "";
      if (asked === this.asked) {
        this.figure.element.dataset.detail = detail;
      }
    } catch (failure) {
      const [cause] = causes(failure);
      if (cause) {
        this.image = detail === "rough" ? undefined : this.image;
        this.problem = `${this.image ? "Only a coarse preview" : "No pattern"}: ${cause.message.replace(/\.$/, "")}.`;
      }
    }
    this.figure.redraw();
  }

  /** @param {Report} report @returns {import("../types.js").Table} */
  data(report) {
    if (!this.image) {
      return markTable(boundMarks(report));
    }
    const { plane, values } = this.image.pattern;
    /** @param {number[]} span @param {number} index @param {number} count */
    const at = ([from, to], index, count) => from + ((to - from) * index) / (count - 1);
    return [
      ["x (m)", "y (m)", "z (m)", "share of the greatest possible power"],
      ...values.flatMap((row, r) =>
        row.map((value, c) => [at(plane.x, c, row.length), plane.y, at(plane.z, r, values.length), value])),
    ];
  }
}
