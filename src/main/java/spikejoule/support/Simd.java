package spikejoule.support;

import org.jspecify.annotations.Nullable;

/**
 * Loads the kernels that use the JDK's incubating Vector API, where this JVM can run them well.
 * {@link KernelChoice} decides when they are used.
 */
final class Simd {
  private static final String MODULE = "jdk.incubator.vector";
  private static final boolean AVAILABLE = hasOptimisingCompiler() && loadModule();

  private Simd() {}

  /**
   * The vector kernel called {@code name} in the package of {@code type}, or null if vectors are
   * not available. It is found by name because it cannot be linked where the module is missing.
   */
  static <T> @Nullable T load(Class<T> type, String name) {
    if (!AVAILABLE) {
      return null;
    }
    try {
      return type.cast(
          Class.forName(type.getPackageName() + "." + name).getConstructor().newInstance());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the build lacks " + name, e);
    }
  }

  /** Without HotSpot's C2 on one of these processors, vectors are emulated and far slower. */
  private static boolean hasOptimisingCompiler() {
    String vm = System.getProperty("java.vm.name", "");
    return vm.contains("Server VM")
        && !System.getProperty("java.vm.info", "").matches(".*(emulated-client|interpreted mode).*")
        && System.getProperty("os.arch", "").matches("amd64|x86_64|aarch64");
  }

  /**
   * A jar cannot ask for a module, and {@code --add-modules} prints a warning at every start. So
   * the runnable jar's manifest opens the JDK's own module loader, and it is called here.
   */
  private static boolean loadModule() {
    if (ModuleLayer.boot().findModule(MODULE).isPresent()) {
      return true;
    }
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, MODULE);
      Class.forName(MODULE + ".FloatVector");
      return true;
    } catch (ReflectiveOperationException | LinkageError unavailable) {
      return false;
    }
  }
}
