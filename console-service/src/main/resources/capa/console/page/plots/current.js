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

/** Quarter wavelengths, where that is affordable. @param {import("../types.js").Scenario} scenario */
function gridFor({ tx, frequency }) {
  return [tx.x, tx.y]
    .map(([from, to]) => Math.min(MOST_CELLS, Math.max(CENTRE_CELLS, Math.ceil((4 * (to - from) * frequency) / LIGHT_SPEED))))
    .join("x");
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
    const { scenario } = answer.report;
    try {
      const path = derived(answer, "current", scenario.array === "discrete" ? {} : { grid: gridFor(scenario) });
      const { body, headers } = await call(path, { signal });
      this.samples = { ...readNpy(body), answer, coarse: headers.has("Capa-Warnings") };
      this.draw();
      // The samples are megabytes, so a drag asks for them only a few times a second.
      await new Promise((resolve) => setTimeout(resolve, REST_MS));
    } catch (failure) {
      causes(failure).forEach(({ message }) => [this.amplitude, this.phase].forEach((figure) => figure.clear(message)));
    }
  });

  /** @param {Answer} answer */
  show(answer) {
    this.answer = answer;
    this.refresh();
  }

  draw() {
    if (!this.samples) {
      return;
    }
    const { snapshots, nx, ny, values, answer: { report }, coarse } = this.samples;
    if (this.snapshot.length !== snapshots) {
      this.snapshot.replaceChildren(...Array.from({ length: snapshots }, (_, i) => new Option(`Snapshot ${i + 1}`)));
      this.snapshot.hidden = snapshots === 1;
    }
    const [columns, rows] = [nx, ny].map((count) => (this.whole ? count : Math.min(count, CENTRE_CELLS)));
    const [i0, j0] = [(nx - columns) >> 1, (ny - rows) >> 1];
    const first = this.snapshot.selectedIndex * nx * ny;
    /** @param {number} column @param {number} row */
    const at = (column, row) => 2 * (first + (i0 + column) * ny + j0 + rows - 1 - row);
    /** @param {number} column @param {number} row */
    const size = (column, row) => Math.hypot(values[at(column, row)], values[at(column, row) + 1]);
    /** @param {number} column @param {number} row */
    const angle = (column, row) => Math.atan2(values[at(column, row) + 1], values[at(column, row)]);
    const cells = Array.from({ length: columns * rows }, (_, k) => [k % columns, Math.floor(k / columns)]);
    const peak = cells.reduce((most, [column, row]) => Math.max(most, size(column, row)), 0);
    const { x, y } = report.scenario.tx;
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
        return [image, frame.axes("x (m)", "y (m)", "none"), frame.key(ramp, marks)];
      },
      data: () => [
        ["x (m)", "y (m)", "amplitude (A/m)", "phase (rad)"],
        ...cells.map(([c, r]) => [xAt(c + 0.5), yAt(rows - r - 0.5), size(c, r), angle(c, r)]),
      ],
    });
    const amplitude = raster(columns, rows, HEAT, (c, r) => size(c, r) / peak);
    this.amplitude.show(plot(amplitude, HEAT, ["0", "A/m", plain(peak, 2)]));
    this.phase.show(plot(raster(columns, rows, CYCLE, (c, r) => 0.5 + angle(c, r) / (2 * Math.PI)), CYCLE, ["−π", "0", "π"]));
    this.phase.caption.textContent = coarse ? "Aliased: the phase turns faster than these samples." : "";
  }
}
