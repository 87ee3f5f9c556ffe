import { Refusal, causes, lines } from "../api.js";
import { button, html, inPageTerms, notices } from "../dom.js";
import { SPAN } from "../editor/arrays.js";
import { rounded } from "../editor/draft.js";
import { panel } from "../editor/panel.js";
import { Row } from "../editor/rows.js";
import { counted, plain } from "../format.js";
import { Figure } from "../plots/figure.js";
import { cellCentre, inUnit, mapPlot } from "../plots/map.js";
import { windowOf } from "../plots/scene.js";
import { fact } from "./facts.js";
/** @import {Answer, Draft, Report} from "../types.js" */

const TYPING_MS = 500;
const REDRAW_MS = 250;

/** Every cell is a whole design, so the automatic detail is what about this much computing gives. */
const BUDGET_SECONDS = 15;
/** @type {Record<string, number>} */
const CELLS = { coarse: 100, medium: 400, fine: 1600 };

/** @type {Record<string, string>} */
const BOUNDS = { position: "position (RMS)", range: "range", azimuth: "azimuth", elevation: "elevation", x: "x", y: "y", z: "z",
  radial: "radial velocity", transverse: "transverse velocity" };

/** @param {string} bound */
const unitOf = (bound) => (["azimuth", "elevation"].includes(bound) ? "°" : ["radial", "transverse"].includes(bound) ? "m/s" : "m");

/** @param {Report} report @returns {import("../editor/rows.js").Field[]} */
function mapFields(report) {
  const { x, z } = regionOf(report, {});
  const targets = Object.fromEntries(report.scenario.targets.map((_, n) => [n, `target ${n + 1}`]).slice(1));
  const bounds = Object.entries(BOUNDS).slice(1)
    .filter(([name]) => !report.crb.known?.includes(name) && (report.scenario.timing || unitOf(name) !== "m/s"));
  /** @param {string} axis @param {number[]} usuals */
  const span = (axis, usuals) => ({ label: `Room ${axis}`, path: axis, unit: "m", parts: SPAN, usuals, help: `the map’s edges along ${axis}.` });
  return [
    { label: "Move", path: "target", usual: "target 1", choices: targets, help: "the target that visits each cell, at its own y. The others stay." },
    { label: "Bound on", path: "bound", usual: BOUNDS.position, choices: Object.fromEntries(bounds), help: "the least standard deviation that is drawn." },
    ...(report.design ? [{
      label: "Current", path: "current", usual: "aimed at each cell", choices: { kept: "kept as it is" },
      help: "designed anew for each place, or the present one, to see what it covers.",
    }] : []),
    span("x", x), span("z", z),
    { label: "Detail", path: "detail", usual: "automatic", help: "each cell is a scenario of its own, so more take longer.",
      choices: Object.fromEntries(Object.entries(CELLS).map(([name, count]) => [name, `about ${counted(count, "cell")}`])) },
  ];
}

/** @param {Report} report @param {Draft} options @returns {{x: number[], z: number[]}} */
function regionOf(report, options) {
  const { x, near, depth } = windowOf(report);
  const half = Math.max(x[1] - x[0], 1.4 * depth) / 2;
  const usual = [[-half, half].map((side) => side + (x[0] + x[1]) / 2), [near, near + depth]].map((span) => span.map((edge) => rounded(edge, 2)));
  return { x: options.x ?? usual[0], z: options.z ?? usual[1] };
}

/** The sweep for some options; or else a Refusal. @param {Report} report @param {Draft} options */
function sweepOf(report, options) {
  const region = regionOf(report, options);
  const faults = Object.entries(region).filter(([, span]) => !(span.every(Number.isFinite) && span[0] < span[1]));
  if (faults.length > 0) {
    throw new Refusal(faults.map(([field]) => ({ code: "out-of-range", field, message: "must be two numbers in m, the lower first" })));
  }
  const { x, z } = region;
  const { integration, optimization } = report.timings;
  const count = CELLS[options.detail] ?? Math.max(CELLS.coarse / 2, Math.min(CELLS.medium, BUDGET_SECONDS / (integration + optimization)));
  const columns = Math.max(2, Math.min(Math.floor(count / 2), Math.round(Math.sqrt((count * (x[1] - x[0])) / (z[1] - z[0])))));
  const cells = [columns, Math.max(2, Math.round(count / columns))];
  const moved = report.scenario.targets[options.target] ? Number(options.target) : 0;
  const field = `targets[${moved}].${options.current && report.design ? "truePosition" : "position"}`;
  /** @param {string} axis @param {number[]} span @param {number} n */
  const vary = (axis, span, n) => `${field}.${axis}=${cellCentre(span, 0, n)}..${cellCentre(span, n - 1, n)}:${n}`;
  const scenario = {
    ...report.scenario,
    estimation: undefined,
    design: report.scenario.design && { ...report.scenario.design, beamPattern: undefined },
    targets: report.scenario.targets.map((target, n) => (n === moved ? { ...target, truePosition: undefined } : target)),
  };
  return { scenario, x, z, cells, moved, body: JSON.stringify({ scenario, vary: [vary("z", z, cells[1]), vary("x", x, cells[0])] }) };
}

/** The bound of one target at each place of a room. @param {() => Promise<Answer>} designed */
export function mapView(designed) {
  /** @type {Draft} */
  const options = {};
  /** @type {Report | undefined} */
  let report;
  /** @type {Row[]} */
  let rows = [];
  /** @type {(ReturnType<typeof sweepOf> & {columns: string[], points: any[][], control: AbortController, ended: boolean}) | undefined} */
  let map;
  let timer = 0;
  const figure = new Figure("Map of the bound", "map");
  const [form, messages] = [html("div", { class: "group" }), html("div", { role: "alert" })];
  const facts = html("dl", { class: "card facts" });
  const toggle = button("Stop", () => (map?.ended ? start() : map?.control.abort()), { class: "quiet", hidden: true });
  const readout = html("span", { class: "hint readout" });
  /** @type {(x: number, z: number) => string} */
  let describe = () => "";
  figure.heading.after(toggle, readout);
  figure.canvas.addEventListener("pointermove", (event) => {
    const frame = figure.zoom.frames?.shown;
    const shares = figure.zoom.offset(event);
    const [x, z] = [frame?.across ?? [], frame?.up ?? []].map(([from, to], axis) => from + (to - from) * (shares[axis] + 0.5));
    readout.textContent = figure.plot && frame?.holds(x, z, 0) ? describe(x, z) : "";
  });
  figure.canvas.addEventListener("pointerleave", () => readout.replaceChildren());

  function draw() {
    if (!map) {
      return;
    }
    const { scenario, cells, points, columns, moved, ended } = map;
    const bound = options.bound ?? "position";
    const unit = unitOf(bound);
    const column = columns.indexOf(`targets[${moved}].root_${bound}_${unit.replace("°", "deg").replace("/", "_")}`);
    const values = points.map((point) => (typeof point[column] === "number" ? point[column] : NaN));
    const [total, sorted] = [cells[0] * cells[1], values.filter(Number.isFinite).sort((a, b) => a - b)];
    const refused = points.filter((point) => point[columns.indexOf("status")] !== "ok");
    const spans = [map.x, map.z];
    describe = (...place) => {
      const cell = spans.map(([from, to], axis) => Math.floor((cells[axis] * (place[axis] - from)) / (to - from)));
      const [value, [x, z]] = [values[cell[1] * cells[0] + cell[0]], spans.map((span, axis) => plain(cellCentre(span, cell[axis], cells[axis]), 3))];
      return Number.isFinite(value) ? `${inUnit(value, unit)} at x = ${x} m, z = ${z} m` : "";
    };
    figure.show(mapPlot({ ...map, values, unit }));
    figure.flag(points.length === total ? "" : `${ended ? "Stopped at" : "Computing:"} ${points.length} of ${total}`, ended);
    figure.element.dataset.complete = String(points.length === total);
    figure.caption.textContent = `Target ${moved + 1}’s root bound on ${BOUNDS[bound]}, if it stood at each cell’s centre, `
      + `at y = ${plain(scenario.targets[moved].position[1], 3)} m. Bright is precise.`
      + (refused.length === 0 ? "" : ` ${counted(refused.length, "grey cell")} without a bound; in the first, `
        + `${inPageTerms(refused[0][columns.indexOf("message")].split(" | ")[0]).replace(": ", " ").replace(/\.$/, "")}.`);
    /** @param {string} name @param {number} share @param {string} note */
    const quantile = (name, share, note) => {
      const value = sorted[Math.round(share * (sorted.length - 1))];
      return fact(name, value === undefined ? "–" : inUnit(value, unit), `${note}${points.length < total ? ", so far" : ""}`, { "data-bound": value });
    };
    facts.replaceChildren(quantile("Best", 0, "the lowest of the cells"), quantile("Median", 0.5, "half of the cells are below it"),
      quantile("Worst", 1, "the highest of the cells"), fact("Cells", cells.join(" × "), "each is a scenario of its own"));
    [toggle.hidden, toggle.textContent] = [points.length === total, ended ? "Start again" : "Stop"];
  }

  /** @param {unknown} failure */
  function complain(failure) {
    const errors = causes(failure);
    if (errors.length > 0) {
      messages.replaceChildren(...notices(rows.reduce((rest, row) => row.claim(rest), errors), "error"));
    }
  }

  /** @param {unknown} failure @param {string} reason */
  function abandon(failure, reason) {
    map?.control.abort();
    [map, toggle.hidden] = [undefined, true];
    facts.replaceChildren();
    figure.clear(reason);
    complain(failure);
  }

  async function start() {
    if (!report) {
      return;
    }
    messages.replaceChildren();
    rows.forEach((row) => row.claim([]));
    let sweep;
    try {
      sweep = sweepOf(report, options);
    } catch (failure) {
      abandon(failure, "The room’s edges have an error");
      return;
    }
    // One sweep holds every kind of bound, so choosing another only redraws.
    if (map?.body === sweep.body && !(map.ended && map.points.length < map.cells[0] * map.cells[1])) {
      draw();
      return;
    }
    map?.control.abort();
    figure.zoom.reset();
    /** @type {NonNullable<typeof map>} */
    const own = (map = { ...sweep, columns: [], points: [], control: new AbortController(), ended: false });
    const redrawing = setInterval(draw, REDRAW_MS);
    draw();
    await lines("/api/sweeps", { method: "POST", body: own.body, signal: own.control.signal },
      (line) => (Array.isArray(line) ? own.points.push(line) : (own.columns = line.columns))).catch(complain);
    clearInterval(redrawing);
    own.ended = true;
    draw();
  }

  const element = html("div", { class: "workbench" },
    panel("Map", undefined, html("p", { class: "hint" }, "How well a target can be located at each place, in the scene of Design."), form),
    html("div", { class: "results" }, messages, facts, figure.element));
  return {
    element,
    async enter() {
      try {
        figure.flag(map ? "Checking the scene…" : "");
        ({ report } = await designed());
      } catch (failure) {
        report = undefined;
        abandon(failure, "The scene in Design has an error");
        return;
      }
      rows = mapFields(report).map((field) => new Row(field, () => options, () => {
        clearTimeout(timer);
        timer = setTimeout(start, field.choices ? 0 : TYPING_MS);
      }));
      // A choice that this scene does not offer has fallen back to the usual one.
      rows.filter(({ field }) => field.choices).forEach((row) => row.write());
      form.replaceChildren(...rows.map((row) => row.element));
      if (!element.hidden) {
        start();
      }
    },
    leave() {
      clearTimeout(timer);
      map?.control.abort();
    },
  };
}
