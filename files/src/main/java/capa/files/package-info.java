/**
 * Reads and writes arrays and tables as files: NumPy, MATLAB, HDF5 and CSV.
 *
 * <p>Reading has three steps. {@code ArrayFile} detects the format, whose reader lists the {@code
 * Variable}s without loading any. {@code Variables}, or {@code CsvEcho} for a table, decides from
 * the names which is the echo and what belongs to it. {@code EchoLayout} and {@code AxisOrder} put
 * the samples in capa's order. {@link capa.files.EchoFile}, {@link capa.files.RecordingFile} and
 * {@link capa.files.PointsFile} run these steps, and {@link capa.files.ArrayFormat} writes.
 */
package capa.files;
