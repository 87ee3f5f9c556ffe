/**
 * The parts of the API's answers that the page reads.
 *
 * @typedef {{code: string, field: string, message: string}} Notice
 * @typedef {{x?: number[], y?: number[], line?: {count: number, spacing: number},
 *   grid?: {count: number[], spacing: number[]}, circle?: {count: number, radius: number}, elements?: number[][],
 *   origin?: number[], facing?: number[], up?: number[]}} Aperture
 * @typedef {{position: number[], reflection?: number[], truePosition?: number[]}} Target
 * @typedef {{id: string, frequency: number, speed?: number, band?: object, tx?: Aperture, rx: Aperture, array: string,
 *   targets: Target[]}} Scenario
 * @typedef {Record<string, any>} Draft A scenario as the user wrote it, which may be wrong or hold units.
 * @typedef {{target: number, axis: string, span: number[], values: number[]}} Spectrum
 * @typedef {{position: number[], covariance: number[][], strength: number, error?: number[],
 *   doubtful?: boolean}} Estimate
 * @typedef {{position: number[], rootBounds: number[], rootTrace: number,
 *   polar?: {range: number, azimuth: number}}} RootBounds
 * @typedef {{trace: number, matrix: number[][], targets: RootBounds[], known?: string[]}} Bound
 * @typedef {{method: string, basis: string, snapshots: number, iterations: number, trace: number,
 *   lowerBound?: number}} Design
 * @typedef {{id: string, status: string, errors: Notice[], warnings: Notice[], scenario: Scenario, crb: Bound,
 *   design?: Design, estimation?: {targets: Estimate[], spectra: Spectrum[]}, timings: Record<string, number>}} Report
 * @typedef {{report: Report, request: string}} Answer A report, and the mark that names exactly this one.
 * @typedef {{plane: {x: number[], y: number, z: number[]}, values: number[][]}} Pattern
 * @typedef {{id: string, status: string, written: string, trace?: number}} Summary
 * @typedef {{id: string, status: string, position: number[], velocity: number[], covariance: number[][]}} Track
 * @typedef {{id: string, run: string, status: string, step: number, time: number, errors: Notice[],
 *   targets: Track[]}} Step
 * @typedef {(string | number)[][]} Table
 */
export {};
