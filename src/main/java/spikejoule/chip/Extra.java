package spikejoule.chip;

/** Former names of two {@link Price} constants. */
public final class Extra {
  public static final Price CHIP_LINK = Price.CHIP_LINK;
  public static final Price WEIGHT_UPDATE = Price.WEIGHT_UPDATE;

  private Extra() {}
}
