package spikejoule.io;

/** Takes the numbers of a large array a block at a time, which is far quicker than one by one. */
public interface NumberSink {
  /** The most numbers in a block. */
  int BLOCK = 1 << 13;

  /** Takes the first {@code count} numbers. The caller then uses the array again. */
  void accept(double[] block, int count);
}
