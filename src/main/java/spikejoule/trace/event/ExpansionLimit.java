package spikejoule.trace.event;

import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import spikejoule.support.Limit;

/** Refuses compressed events that expand far more than real ones, which expand about tenfold. */
public final class ExpansionLimit {
  /** No ratio is refused until this many bytes have been unpacked. */
  private static final long FREE_BYTES = 1 << 24;

  private long packed;
  private long unpacked;

  public void add(long packedBytes, long unpackedBytes) {
    packed += packedBytes;
    unpacked += unpackedBytes;
    if (unpacked > FREE_BYTES) {
      Limit.EXPANSION.check((double) unpacked / Math.max(1, packed));
    }
  }

  /** Whether a file's first bytes, one character each, are gzip's. */
  public static boolean isGzip(String head) {
    return head.startsWith("\u001f\u008b\b");
  }

  /** Unpacks gzip within this limit. */
  public static InputStream gunzip(InputStream in) throws IOException {
    ExpansionLimit expansion = new ExpansionLimit();
    return new GZIPInputStream(in, 1 << 16) {
      @Override
      protected void fill() throws IOException {
        super.fill();
        expansion.add(len, 0);
      }

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int count = super.read(into, offset, length);
        expansion.add(0, Math.max(0, count));
        return count;
      }
    };
  }
}
