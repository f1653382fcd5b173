package spikejoule.support;

import java.util.Objects;
import java.util.stream.Stream;

/** Searches an exception's chain of causes. */
public final class Causes {
  private Causes() {}

  /** Whether {@code fault} itself, or any of its causes, is a {@code type}. */
  public static boolean include(Throwable fault, Class<? extends Throwable> type) {
    return Stream.iterate(fault, Objects::nonNull, Throwable::getCause).anyMatch(type::isInstance);
  }
}
