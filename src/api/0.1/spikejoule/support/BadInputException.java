package spikejoule.support;

import java.io.IOException;

/** The signatures of release 0.1. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BadInputException(String message) {}

  public BadInputException(String message, Throwable cause) {}

  public interface Work<T> {
    T get() throws IOException;
  }

  public BadInputException in(Object place) {
    throw new UnsupportedOperationException();
  }

  public static <T> T within(Object place, Work<T> work) {
    throw new UnsupportedOperationException();
  }

  public static BadInputException of(IOException cause) {
    throw new UnsupportedOperationException();
  }
}
