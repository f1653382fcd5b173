package spikejoule.support;

/**
 * Decides, once, whether the kernels may use the JDK's incubating Vector API.
 *
 * <p>Every vector kernel has a scalar version that gives the same bits, so the answer changes speed
 * only. {@code -Dspikejoule.simd=false} selects the scalar kernels.
 */
public final class Simd {
  private static final String MODULE = "jdk.incubator.vector";
  private static final boolean ENABLED =
      !"false".equals(System.getProperty("spikejoule.simd")) && hasOptimisingCompiler() && load();

  private Simd() {}

  /**
   * The vector kernel called {@code name} in the package of {@code type}, or else {@code plain}. It
   * is found by name because it cannot be linked where the module is missing.
   */
  public static <T> T choose(Class<T> type, String name, T plain) {
    if (!ENABLED) {
      return plain;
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
        && System.getProperty("os.arch", "").matches("amd64|x86_64|aarch64");
  }

  /**
   * A jar cannot ask for a module, and {@code --add-modules} prints a warning at every start. So
   * the runnable jar's manifest opens the JDK's own module loader, and it is called here.
   */
  private static boolean load() {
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
