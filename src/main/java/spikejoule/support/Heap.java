package spikejoule.support;

import java.util.Locale;

/** Refuses work that this JVM's heap could not hold, before the work begins. */
public final class Heap {
  /** The collector needs the rest. */
  private static final double USABLE = 0.9;

  private static final int MEGABYTE = 1 << 20;
  private static final String REMEDY = "; raise it with JAVA_OPTS=-Xmx";

  /** The cause of every refusal here. */
  private static final class NotEnoughMemory extends Exception {
    private static final long serialVersionUID = 1;
  }

  private Heap() {}

  public static long size() {
    return Runtime.getRuntime().maxMemory();
  }

  /** A size in megabytes, rounded up. */
  public static String text(long bytes) {
    return String.format(Locale.ROOT, "%,d MB", (bytes + MEGABYTE - 1) / MEGABYTE);
  }

  /** The bytes that can still be allocated and kept. It runs the collector, so call it seldom. */
  public static long room() {
    System.gc();
    return free();
  }

  private static long free() {
    Runtime runtime = Runtime.getRuntime();
    return (long) (USABLE * size()) - (runtime.totalMemory() - runtime.freeMemory());
  }

  public static boolean holds(long bytes) {
    return bytes <= free() || bytes <= room();
  }

  /** Refuses to go on unless {@code bytes} more can be kept. */
  public static void require(long bytes) {
    require(bytes, bytes);
  }

  /**
   * For a rough estimate: refuses only if {@code least} is too much, and advises {@code likely}.
   */
  public static void require(long least, long likely) {
    if (!holds(least)) {
      throw needs(likely);
    }
  }

  /** A refusal that names a heap which has room for {@code bytes} more, and some to spare. */
  public static BadInputException needs(long bytes) {
    long kept = (long) (USABLE * size()) - free() + bytes;
    long megabytes = (kept * 5 / 4 / MEGABYTE + 127) / 64 * 64;
    return shortage(
        "it needs a heap of about "
            + text(megabytes * MEGABYTE)
            + ", and has "
            + text(size())
            + REMEDY
            + megabytes
            + "m");
  }

  /** Refuses to gather more from one file than half of the heap holds. */
  public static void checkHalf(long bytes) {
    if (bytes > size() / 2) {
      throw tooSmall();
    }
  }

  /** A refusal for when the need is not known. */
  public static BadInputException tooSmall() {
    return shortage("it is too large for a heap of " + text(size()) + REMEDY + "...");
  }

  public static BadInputException shortage(String message) {
    return new BadInputException(message, new NotEnoughMemory());
  }

  /** Whether a fault is, or was caused by, one of the refusals made here. */
  public static boolean wasShort(Throwable fault) {
    return Causes.include(fault, NotEnoughMemory.class);
  }
}
