package capa.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("capa");
  private static final DescribedPredicate<JavaClass> CORE =
      resideInAPackage("capa..")
          .and(
              resideOutsideOfPackages(
                  "capa.files..",
                  "capa.plots..",
                  "capa.events..",
                  "capa.runtime..",
                  "capa.testbed..",
                  "capa.service..",
                  "capa.session..",
                  "capa.cli.."));
  private static final String[] FRAMEWORKS = {
    "io.quarkus..", "io.smallrye..", "org.apache.kafka..", "jakarta.."
  };

  @Test
  void dependenciesRunOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("core")
        .definedBy(CORE)
        .layer("files")
        .definedBy("capa.files..")
        .layer("events")
        .definedBy("capa.events..")
        .layer("plots")
        .definedBy("capa.plots..")
        .layer("runtime")
        .definedBy("capa.runtime..")
        .layer("testbed")
        .definedBy("capa.testbed..")
        .layer("services")
        .definedBy("capa.service..")
        .layer("session")
        .definedBy("capa.session..")
        .layer("cli")
        .definedBy("capa.cli..")
        .whereLayer("core")
        .mayNotAccessAnyLayer()
        .whereLayer("files")
        .mayOnlyAccessLayers("core")
        .whereLayer("events")
        .mayOnlyAccessLayers("core", "files")
        .whereLayer("plots")
        .mayNotAccessAnyLayer()
        .whereLayer("runtime")
        .mayOnlyAccessLayers("core", "events")
        .whereLayer("testbed")
        .mayOnlyAccessLayers("core", "files", "events", "runtime")
        .whereLayer("session")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .check(CLASSES);
  }

  @Test
  void noServiceKnowsAnother() {
    slices().matching("capa.service.(*)..").should().notDependOnEachOther().check(CLASSES);
  }

  @Test
  void theTrackerNeverSeesTheSimulatedWorld() {
    noClasses()
        .that()
        .resideInAnyPackage("capa.tracking..", "capa.service.tracker..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("capa.simulation..", "capa.study..", "capa.testbed..")
        .check(CLASSES);
  }

  @Test
  void theScienceKnowsNeitherFrameworksNorJson() {
    noClasses()
        .that(CORE)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(FRAMEWORKS)
        .orShould()
        .dependOnClassesThat()
        .resideInAPackage("com.fasterxml..")
        .check(CLASSES);
  }

  @Test
  void eventsAndStageFunctionsKnowNoFramework() {
    noClasses()
        .that()
        .resideInAnyPackage("capa.events..", "capa.session..")
        .or()
        .haveNameMatching("capa\\.service\\..*Stage")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(FRAMEWORKS)
        .check(CLASSES);
  }
}
