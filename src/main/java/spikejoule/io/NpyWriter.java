package spikejoule.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import spikejoule.support.Words;

/** Writes NumPy {@code .npy} arrays of little-endian numbers, alone or into an {@code .npz}. */
public final class NpyWriter {
  private static final int ALIGNMENT = 64;

  /** A number type, named as NumPy abbreviates it. */
  public enum Type {
    F4,
    F8,
    I8
  }

  private final OutputStream out;
  private final Type type;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 13).order(ByteOrder.LITTLE_ENDIAN);

  /** Writes the header. The caller then adds every value, in C order, and flushes. */
  public NpyWriter(OutputStream out, Type type, long... shape) throws IOException {
    this.out = out;
    this.type = type;
    String axes =
        LongStream.of(shape).mapToObj(axis -> axis + ",").collect(Collectors.joining(" "));
    out.write(header("'<" + Words.of(type) + "'", axes));
  }

  /** All that comes before the values. The type and the axes are in Python's syntax. */
  public static byte[] header(String type, String axes) {
    String text = "{'descr': " + type + ", 'fortran_order': False, 'shape': (" + axes + "), }";
    String padded = text + " ".repeat(Math.floorMod(-11 - text.length(), ALIGNMENT)) + "\n";
    return ByteBuffer.allocate(10 + padded.length())
        .order(ByteOrder.LITTLE_ENDIAN)
        .put((NpyHeader.MAGIC + "\1\0").getBytes(StandardCharsets.ISO_8859_1))
        .putShort((short) padded.length())
        .put(padded.getBytes(UTF_8))
        .array();
  }

  /** Starts an array of an archive. Its date is fixed, so that equal content gives equal bytes. */
  public static NpyWriter entry(ZipOutputStream zip, String name, Type type, long... shape)
      throws IOException {
    ZipEntry entry = new ZipEntry(name + ".npy");
    entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
    zip.putNextEntry(entry);
    return new NpyWriter(zip, type, shape);
  }

  public void add(double value) throws IOException {
    switch (type) {
      case F4 -> buffer.putFloat((float) value);
      case F8 -> buffer.putDouble(value);
      case I8 -> buffer.putLong((long) value);
    }
    if (!buffer.hasRemaining()) {
      flush();
    }
  }

  public void flush() throws IOException {
    out.write(buffer.array(), 0, buffer.position());
    buffer.clear();
  }
}
