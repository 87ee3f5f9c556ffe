package capa.estimation;

import capa.bound.Projection;
import capa.kernel.Frame;
import capa.matrix.ComplexMatrix;
import capa.scene.Point;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * Targets at trial positions with their best amplitudes, and the likelihood's shape there.
 *
 * @param amplitudes β, with a row for each snapshot
 * @param unknowns the amplitudes that were free: β itself, or with known currents the one row c0 α
 * @param energy what is left unexplained
 * @param receiveGram G at these positions
 * @param pull half the slope of the explained energy along each target's frame
 * @param inverse of the projection's information
 */
@SuppressWarnings("ArrayRecordComponent")
record Fit(
    List<Point> positions,
    ComplexMatrix amplitudes,
    ComplexMatrix unknowns,
    double energy,
    ComplexMatrix receiveGram,
    Projection projection,
    double[] pull,
    DMatrixRMaj inverse) {
  int count() {
    return positions.size();
  }

  /** The energy of one target's echo. */
  double echoEnergy(int target) {
    return amplitudes.columnEnergies()[target]
        * receiveGram.get(Frame.ROWS * target, Frame.ROWS * target).re();
  }

  /**
   * The energy that this target alone explains: what would be lost if the others had to stand in
   * for it.
   */
  double ownEnergy(int target) {
    ComplexMatrix whitener = projection.values().matrix();
    return unknowns.columnEnergies()[target]
        / whitener.block(target, 1, 0, whitener.columns()).normSquared();
  }

  Reception residual(Reception recording) {
    return recording.plus(positions, amplitudes.times(-1));
  }
}
