package capa;

import static org.assertj.core.api.Assertions.assertThat;

import capa.model.Physics;
import capa.quadrature.Nodes;
import capa.scene.Complex;
import capa.scene.Point;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds the order of core's packages, and that the signal model has one owner. */
class CoreArchitectureTest {
  /** Each package may use only those before it. "Capa" stands for the root package. */
  private static final List<String> ORDER =
      List.of(
          "scene",
          "parallel",
          "matrix",
          "scenario",
          "random",
          "quadrature",
          "kernel",
          "model",
          "current",
          "uncertainty",
          "bound",
          "calibration",
          "manifold",
          "imaging",
          "estimation",
          "planning",
          "integration",
          "design",
          "simulation",
          "tracking",
          "Capa",
          "study");

  private static final Set<String> OWNERS = Set.of("model", "kernel");

  private static final List<JavaClass> CLASSES =
      new ClassFileImporter()
          .importUrl(Capa.class.getProtectionDomain().getCodeSource().getLocation()).stream()
              .toList();

  /**
   * A path length needs a node's coordinates, and a propagation phase needs a wavenumber and then a
   * sine and a cosine. Outside the owners, only the listed classes may have one of these
   * ingredients, each for the stated reason, and no class may have two.
   */
  enum Ingredient {
    NODE_COORDINATES(
        "capa\\.quadrature\\.(Nodes|Grid|NodeList)\\.(position|copy|xs|ys|zs)"
            + "|capa\\.quadrature\\.Rule\\.nodes"
            + "|capa\\.scene\\.Shape\\$\\w+\\.elements?",
        Map.of(
            "capa.planning.ArrayCheck", "checks that the listed coordinates are finite",
            "capa.planning.UnknownsCheck", "counts the distinct elements"),
        Set.of("scene", "quadrature")),

    /** The highest wavenumber is open to all, since it only sets how many nodes are needed. */
    WAVENUMBER(
        "capa\\.(model|kernel|scene)\\.[\\w$]+\\.(wavenumbers?|wavenumberOffsets)",
        Map.of("capa.scene.Scene", "defines the carrier's, for the paper's channel gain"),
        Set.of()),

    SINE_AND_COSINE(
        "(java\\.lang\\.(Strict)?Math|org\\.hipparchus\\.util\\.FastMath)\\.(sin|cos|sinCos)"
            + "|org\\.hipparchus\\.complex\\..*"
            + "|capa\\.scene\\.Complex\\.polar"
            + "|capa\\.kernel\\.Phasors\\..*",
        Map.ofEntries(
            Map.entry("capa.scene.Complex", "defines the polar constructor"),
            Map.entry("capa.scene.Polar", "turns angles into a position"),
            Map.entry("capa.scene.Shape", "places elements on a circle"),
            Map.entry("capa.scene.Target", "reads the phase that a user gives a reflection"),
            Map.entry("capa.matrix.ColumnFft", "computes twiddle factors"),
            Map.entry("capa.quadrature.Filon", "integrates exp(jωx) for any ω"),
            Map.entry("capa.quadrature.GaussLegendre", "estimates the roots of a polynomial"),
            Map.entry("capa.quadrature.Interpolation", "places Chebyshev points"),
            Map.entry("capa.quadrature.Orders", "samples Bernstein ellipses"),
            Map.entry("capa.current.CellCurrent", "sets phase shifters"),
            Map.entry("capa.design.Quantiser", "lists the levels of a phase shifter"),
            Map.entry("capa.study.RandomPaths", "moves targets along curves")),
        Set.of());

    private final Pattern members;
    private final Map<String, String> exceptions;

    /** The packages that define the ingredient. */
    private final Set<String> definers;

    Ingredient(String members, Map<String, String> exceptions, Set<String> definers) {
      this.members = Pattern.compile(members);
      this.exceptions = exceptions;
      this.definers = definers;
    }

    /** The top-level classes outside the owners that use this ingredient. */
    List<String> users(Collection<JavaClass> classes) {
      return classes.stream()
          .filter(type -> !OWNERS.contains(packageOf(type)) && !definers.contains(packageOf(type)))
          .filter(type -> type.getAccessesFromSelf().stream().anyMatch(this::isUsedBy))
          .map(type -> type.getName().replaceAll("\\$.*", ""))
          .distinct()
          .toList();
    }

    private boolean isUsedBy(JavaAccess<?> access) {
      return members.matcher(access.getTargetOwner().getName() + "." + access.getName()).matches();
    }
  }

  /** An exception that is no longer needed fails too, so the lists stay short. */
  @ParameterizedTest
  @EnumSource
  void onlyTheModelComputesPathLengthsAndPhases(Ingredient ingredient) {
    assertThat(ingredient.users(CLASSES))
        .as("the users of %s; others must ask capa.model", ingredient)
        .containsExactlyInAnyOrderElementsOf(ingredient.exceptions.keySet());
  }

  @Test
  void noClassIsExceptedFromTwoRules() {
    assertThat(List.of(Ingredient.values()))
        .flatMap(ingredient -> ingredient.exceptions.keySet())
        .doesNotHaveDuplicates();
  }

  @Test
  void packagesUseOnlyThoseBeforeThem() {
    assertThat(CLASSES).map(CoreArchitectureTest::packageOf).isSubsetOf(ORDER);
    assertThat(usesOfLaterPackages(CLASSES, ORDER)).isEmpty();
  }

  @Test
  void theEstimatorsPackagesUseOnlyThoseBeforeThem() {
    List<String> order =
        Stream.of(".findings", ".fit", ".detect", ".select", ".diagnose", "")
            .map(name -> "capa.estimation" + name)
            .toList();
    List<JavaClass> estimation =
        CLASSES.stream().filter(type -> packageOf(type).equals("estimation")).toList();
    assertThat(estimation).map(JavaClass::getPackageName).hasSameElementsAs(order);
    assertThat(estimation.stream().flatMap(type -> type.getDirectDependenciesFromSelf().stream()))
        .noneMatch(
            use ->
                order.indexOf(use.getTargetClass().getPackageName())
                    > order.indexOf(use.getOriginClass().getPackageName()));
  }

  @Test
  void theRulesCatchWhatTheyForbid() {
    List<JavaClass> offender = List.of(new ClassFileImporter().importClass(SecondModel.class));
    assertThat(Ingredient.values())
        .allSatisfy(ingredient -> assertThat(ingredient.users(offender)).hasSize(1));
    List<JavaClass> indirect = List.of(new ClassFileImporter().importClass(ByReference.class));
    assertThat(Ingredient.SINE_AND_COSINE.users(indirect)).hasSize(1);
    assertThat(usesOfLaterPackages(offender, List.of("Capa", "model"))).isNotEmpty();
  }

  private static List<String> usesOfLaterPackages(List<JavaClass> classes, List<String> order) {
    return classes.stream()
        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
        .filter(use -> use.getTargetClass().getName().startsWith("capa."))
        .filter(
            use ->
                order.indexOf(packageOf(use.getTargetClass()))
                    > order.indexOf(packageOf(use.getOriginClass())))
        .map(Dependency::getDescription)
        .toList();
  }

  /** A subpackage counts as its parent. */
  private static String packageOf(JavaClass type) {
    String[] parts = type.getPackageName().split("\\.");
    return parts.length > 1 ? parts[1] : "Capa";
  }

  /** A steering vector's entry, computed outside the model. */
  private static final class SecondModel {
    Complex response(Physics physics, Nodes nodes, Point target) {
      double distance = target.distanceTo(nodes.position(0));
      return Complex.polar(1 / distance, -physics.wavenumber(0) * distance);
    }
  }

  private static final class ByReference {
    DoubleUnaryOperator sine() {
      return Math::sin;
    }
  }
}
