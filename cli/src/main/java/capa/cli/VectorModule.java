package capa.cli;

/**
 * Adds the Vector API to the running JVM. {@code --add-modules} would do the same, but it prints a
 * warning at every start and turns off part of class-data sharing.
 */
final class VectorModule {
  private static boolean tried;

  private VectorModule() {}

  /**
   * Returns once the module is there, or cannot be had; then the reports name the scalar kernel.
   */
  static synchronized void load() {
    if (tried) {
      return;
    }
    tried = true;
    try {
      // The jar's manifest exports this package.
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, "jdk.incubator.vector");
    } catch (ReflectiveOperationException e) {
      if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
        System.err.println(
            "capa: The Vector API is not available, so the slower scalar kernel runs. Try JAVA_OPTS=--add-modules=jdk.incubator.vector");
      }
    }
  }
}
