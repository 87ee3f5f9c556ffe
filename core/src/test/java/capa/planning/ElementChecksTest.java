package capa.planning;

import static capa.GeneralScenes.WAVELENGTH;
import static capa.GeneralScenes.line;
import static capa.GeneralScenes.radar;
import static capa.GeneralScenes.target;
import static capa.planning.GeneralChecksTest.assertRejected;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import capa.Capa;
import capa.Scenes;
import capa.estimation.Recording;
import capa.estimation.RecordingOptions;
import capa.matrix.ComplexMatrix;
import capa.scenario.DesignOptions;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.Axis;
import capa.scene.Coherence;
import capa.scene.ElementErrors;
import capa.scene.ElementPattern;
import capa.scene.PatternKind;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.User;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Bad patterns and errors name their field and their cause, and errors are counted in a cost. */
class ElementChecksTest {
  private static final ElementPattern PATCH = new ElementPattern(PatternKind.COSINE, 1, 6);
  private static final ElementErrors ORDINARY = new ElementErrors(0.5, 5, 1e-4);

  private static Scene between(Aperture tx, Aperture rx) {
    return radar(tx, rx, target(0.3, 0, 1)).withKnown(List.of(Axis.Y));
  }

  private static Scene sentWith(ElementErrors errors) {
    return between(line(16).withErrors(errors), line(16));
  }

  private static Scene heardWith(ElementPattern pattern) {
    return between(line(16), line(16).withPattern(pattern));
  }

  @Test
  void sizesAreFiniteAndNotNegative() {
    assertRejected(sentWith(new ElementErrors(-1, 0, 0)), "tx.errors.gain", "negative");
    assertRejected(sentWith(new ElementErrors(0, Double.NaN, 0)), "tx.errors.phase", "finite");
    assertRejected(sentWith(new ElementErrors(0, 0, 1e9)), "tx.errors.position", "must be from 0");
    assertRejected(
        heardWith(new ElementPattern(PatternKind.COSINE, -1, 0)), "rx.pattern.cosine", "0 to 100");
    assertRejected(heardWith(new ElementPattern(PatternKind.DIPOLE, 0, 400)), "rx.gain", "dBi");
  }

  @Test
  void aRecordingsOptionsAreCheckedToo() {
    Recording recording =
        new Recording(new ComplexMatrix(1, 1), List.of(Point.ZERO), List.of(), List.of(1e9), 3e8);
    ElementErrors none = ElementErrors.NONE;
    RecordingOptions negative =
        new RecordingOptions(Coherence.FULL, null, Scenes.BLIND, none, new ElementErrors(0, -5, 0));
    assertThatThrownBy(() -> Capa.locate(recording, negative))
        .hasMessageContaining("rx.errors.phase");
    RecordingOptions onAntenna =
        new RecordingOptions(Coherence.FULL, null, Scenes.BLIND, none, none, Point.ZERO);
    assertThatThrownBy(() -> Capa.locate(recording, onAntenna))
        .hasMessageContaining("referencePosition")
        .hasMessageContaining("on an antenna");
  }

  @Test
  void targetsAndUsersMustBeLit() {
    assertRejected(
        heardWith(PATCH).withTargets(List.of(target(0.3, 0, -1))),
        "targets[0].position",
        "behind the elements of rx");
    Aperture dipole = line(1).withPattern(new ElementPattern(PatternKind.DIPOLE, 0, 0));
    assertRejected(
        between(dipole, line(16)).withTargets(List.of(target(0, 1, 0))),
        "targets[0].position",
        "on the axis of the elements of tx");
    assertRejected(
        between(line(16).withPattern(PATCH), line(16))
            .withUsers(List.of(new User(new Point(0, 0, -2), 1e-9, 10))),
        "users[0].position",
        "tx.pattern is zero");
  }

  @Test
  void errorsBeyondTheFirstOrderGetAWarning() {
    assertThat(Scenes.codes(Capa.plan(Scenes.scenario(sentWith(ORDINARY))).warnings()))
        .doesNotContain("large-errors");
    assertThat(
            Capa.plan(Scenes.scenario(sentWith(new ElementErrors(0, 21, WAVELENGTH / 19))))
                .warnings())
        .filteredOn(notice -> notice.code().equals("large-errors"))
        .extracting(notice -> notice.field())
        .containsExactly("tx.errors.phase", "tx.errors.position");
  }

  @Test
  void planningRefusesTooMuchWork() {
    Scenario wall =
        Scenes.scenario(between(line(16), Aperture.of(-20, 20, -20, 20).withErrors(ORDINARY)));
    assertThatThrownBy(() -> Capa.plan(wall))
        .hasMessageContaining("rx.errors")
        .hasMessageContaining("samples");
    Aperture panel = Aperture.of(new Shape.Grid(32, 32, WAVELENGTH / 2, WAVELENGTH / 2));
    Scenario mimo =
        Scenes.scenario(between(panel.withErrors(ORDINARY), panel))
            .withDesign(DesignOptions.DEFAULT.withMethod(DesignOptions.Method.ORTHOGONAL));
    assertThatThrownBy(() -> Capa.plan(mimo))
        .hasMessageContaining("tx.errors")
        .hasMessageContaining("operations");
  }

  @Test
  void aCostCountsEveryCellOfAnImperfectRectangle() {
    Scene example = Scenes.example();
    Scenario bound =
        Scenes.scenario(example.withApertures(example.tx(), example.rx().withErrors(ORDINARY)));
    Cost ofBound = Cost.ofEvaluation(bound, Capa.plan(bound));
    assertThat(ofBound.bytes()).isGreaterThan(16.0 * 9 * 187 * 187);
    Scenario search = bound.withEstimation(Scenes.NO_SPECTRA);
    assertThat(Cost.ofEvaluation(search, Capa.plan(search)).seconds())
        .isGreaterThan(5 * ofBound.seconds());
  }
}
