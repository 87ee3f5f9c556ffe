import { call, causes, derived } from "../api.js";
import { html, segmented, svg } from "../dom.js";
import { readNpy } from "../files.js";
import { plain } from "../format.js";
import { latest } from "../latest.js";
import { CYCLE, HEAT, raster } from "./colours.js";
import { Figure } from "./figure.js";
import { Frame } from "./frame.js";
/** @import {Answer} from "../types.js" */

const LIGHT_SPEED = 299_792_458;
const MOST_CELLS = 400;
const REST_MS = 300;

/** Over a whole aperture the fringes are finer than the screen's pixels, so the centre is shown first. */
const CENTRE_CELLS = 40;

/**
 * Quarter wavelengths, where that is affordable. Elements need no grid.
 * @param {import("../types.js").Scenario} scenario @returns {Record<string, string>}
 */
function gridFor({ tx, array, frequency, speed = LIGHT_SPEED }) {
  /** @param {number[]} side */
  const cells = ([from, to]) => Math.min(MOST_CELLS, Math.max(CENTRE_CELLS, Math.ceil((4 * (to - from) * frequency) / speed)));
  return tx?.x && tx.y && array !== "discrete" ? { grid: [tx.x, tx.y].map(cells).join("x") } : {};
}

/**
 * The samples as a picture: a rectangle in metres, and other shapes by the numbers of their elements.
 * @param {import("../types.js").Aperture} tx @param {number[]} shape
 */
function layout({ x, y, grid }, shape) {
  if (x && y) {
    const [nx, ny] = shape.slice(-2);
    return { nx, ny, x, y, titles: ["x (m)", "y (m)"], unit: "A/m" };
  }
  const [nx, ny] = grid?.count ?? [shape[shape.length - 1], 1];
  const titles = grid ? ["element along x", "element along y"] : ["element", ""];
  return { nx, ny, x: [-0.5, nx - 0.5], y: [-0.5, ny - 0.5], titles, unit: "A" };
}

/** The amplitude and the phase of a design's current. */
export class Current {
  /** @type {Answer | undefined} */
  answer;
  /** @type {(ReturnType<typeof readNpy> & {answer: Answer, coarse: boolean}) | undefined} */
  samples;
  whole = false;
  snapshot = html("select", { "aria-label": "Snapshot", hidden: true, onchange: () => this.draw() });
  amplitude = new Figure("Current amplitude", "current");
  phase = new Figure("Current phase", "current");
  element = html("div", { class: "currents" }, this.amplitude.element, this.phase.element,
    html("div", { class: "toolbar" },
      segmented("Part of the aperture", ["Centre", "Whole aperture"], (index) => {
        this.whole = index === 1;
        this.draw();
      }), this.snapshot));

  refresh = latest(async (signal) => {
    const answer = /** @type {Answer} */ (this.answer);
    const { scenario, design } = answer.report;
    if (!design || design.method === "orthogonal") {
      this.clear(design ? "Each element sends its own signal" : "The targets emit");
      return;
    }
    try {
      const path = derived(answer, "current", gridFor(scenario));
      const { body, headers } = await call(path, { signal });
      this.samples = { ...readNpy(body), answer, coarse: headers.has("Capa-Warnings") };
      this.draw();
      // The samples are megabytes, so a drag asks for them only a few times a second.
      await new Promise((resolve) => setTimeout(resolve, REST_MS));
    } catch (failure) {
      causes(failure).forEach(({ message }) => this.clear(message));
    }
  });

  /** @param {string} reason */
  clear(reason) {
    this.samples = undefined;
    this.snapshot.hidden = true;
    [this.amplitude, this.phase].forEach((figure) => figure.clear(reason));
  }

  /** @param {Answer} answer */
  show(answer) {
    this.answer = answer;
    this.refresh();
  }

  draw() {
    if (!this.samples) {
      return;
    }
    const { shape, values, answer: { report }, coarse } = this.samples;
    const { tx = {}, band } = report.scenario;
    const { nx, ny, x, y, titles, unit } = layout(tx, shape);
    const [frequencies, snapshots] = band ? shape : [1, shape[0]];
    const inWatts = report.scenario.targets.every(({ reflection }) => !reflection);
    const sizeUnit = inWatts ? unit.replace("A", "√W") : unit;
    if (this.snapshot.length !== snapshots) {
      this.snapshot.replaceChildren(...Array.from({ length: snapshots }, (_, i) => new Option(`Snapshot ${i + 1}`)));
      }
    this.snapshot.hidden = snapshots === 1;
    const [columns, rows] = [nx, ny].map((count) => (this.whole ? count : Math.min(count, CENTRE_CELLS)));
    const [i0, j0] = [(nx - columns) >> 1, (ny - rows) >> 1];
    const first = ((frequencies >> 1) * snapshots + this.snapshot.selectedIndex) * nx * ny;
    /** @param {number} column @param {number} row */
    const at = (column, row) => 2 * (first + (i0 + column) * ny + j0 + rows - 1 - row);
    /** @param {number} column @param {number} row */
    const size = (column, row) => Math.hypot(values[at(column, row)], values[at(column, row) + 1]);
    /** @param {number} column @param {number} row */
    const angle = (column, row) => Math.atan2(values[at(column, row) + 1], values[at(column, row)]);
    const cells = Array.from({ length: columns * rows }, (_, k) => [k % columns, Math.floor(k / columns)]);
    const peak = cells.reduce((most, [column, row]) => Math.max(most, size(column, row)), 0);
    /** @param {number} cell */
    const xAt = (cell) => x[0] + ((x[1] - x[0]) * (i0 + cell)) / nx;
    /** @param {number} cell */
    const yAt = (cell) => y[0] + ((y[1] - y[0]) * (j0 + cell)) / ny;

    /** @param {string} href @param {string[]} ramp @param {string[]} marks @returns {import("./figure.js").Plot} */
    const plot = (href, ramp, marks) => ({
      name: report.id,
      draw(width, height) {
        const box = { left: 48, top: 6, width: width - 100, height: height - 40 };
        const frame = new Frame(box, [xAt(0), xAt(columns)], [yAt(0), yAt(rows)]);
        const image = svg("image", { href, ...frame.area, preserveAspectRatio: "none" });
        return [image, frame.axes(titles[0], titles[1], "none"), frame.key(ramp, marks)];
      },
      data: () => [
        [...titles, `amplitude (${sizeUnit})`, "phase (rad)"],
        ...cells.map(([c, r]) => [xAt(c + 0.5), yAt(rows - r - 0.5), size(c, r), angle(c, r)]),
      ],
    });
    const amplitude = raster(columns, rows, HEAT, (c, r) => size(c, r) / peak);
    this.amplitude.show(plot(amplitude, HEAT, ["0", sizeUnit, plain(peak, 2)]));
    this.phase.show(plot(raster(columns, rows, CYCLE, (c, r) => 0.5 + angle(c, r) / (2 * Math.PI)), CYCLE, ["−π", "0", "π"]));
    this.amplitude.caption.textContent = frequencies > 1 ? "At the band’s middle frequency." : "";
    this.phase.caption.textContent = coarse ? "Aliased: the phase turns faster than these samples." : "";
  }
}
