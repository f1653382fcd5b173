package spikejoule.support;

/** A cluster could not be joined, or could not finish its work. The message says why. */
public class ClusterException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ClusterException(String message) {
    super(message);
  }
}
