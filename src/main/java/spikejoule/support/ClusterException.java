package spikejoule.support;

/** Thrown when a cluster cannot be joined or cannot finish its work. The message says why. */
public class ClusterException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ClusterException(String message) {
    super(message);
  }
}
