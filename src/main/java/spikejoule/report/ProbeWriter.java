package spikejoule.report;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.ZipOutputStream;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;
import spikejoule.io.NpyWriter;
import spikejoule.io.OutputFile;
import spikejoule.network.Probe;
import spikejoule.network.Shape;

/** Saves a layer's spikes and voltages, as CSV or as an {@code .npz}. */
public final class ProbeWriter implements Probe, Closeable {
  private static final int FORMAT = 1;

  private final OutputFile file;
  private final Shape shape;
  private final IntArrayList lengths = new IntArrayList();

  /** An array's header needs its shape, so the steps are kept in this file until that is known. */
  private final @Nullable Path spool;

  private final DataOutputStream spooled;

  public ProbeWriter(OutputFile file, boolean csv, Shape shape) throws IOException {
    this.file = file;
    this.shape = shape;
    spool = csv ? null : Files.createTempFile("spikejoule", ".probe");
    if (spool == null) {
      spooled = new DataOutputStream(OutputStream.nullOutputStream());
      file.write(out -> out.write("sample,step,neuron,spikes,voltage\n"));
    } else {
      spool.toFile().deleteOnExit();
      spooled = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(spool)));
    }
  }

  @Override
  public void step(int step, double[] spikes, double[] voltages) {
    if (step == 0) {
      lengths.addInt(0);
    }
    int sample = lengths.size() - 1;
    lengths.setInt(sample, step + 1);
    String prefix = sample + "," + step + ",";
    file.write(
        out -> {
          for (int i = 0; i < spikes.length; i++) {
            if (spool == null) {
              out.write(prefix + i + "," + text(spikes[i]) + "," + text(voltages[i]) + "\n");
            } else {
              spooled.writeDouble(spikes[i]);
              spooled.writeDouble(voltages[i]);
            }
          }
        });
  }

  private static String text(double value) {
    return value == (int) value ? String.valueOf((int) value) : String.valueOf(value);
  }

  public void commit() {
    if (spool != null) {
      file.writeBytes(out -> archive(spool, new ZipOutputStream(out)));
    }
    file.commit();
  }

  private void archive(Path steps, ZipOutputStream zip) throws IOException {
    spooled.close();
    zip.setLevel(1);
    int longest = Collections.max(lengths);
    long[] axes =
        IntStream.concat(IntStream.of(lengths.size(), longest), IntStream.of(shape.axes()))
            .asLongStream()
            .toArray();
    for (String name : List.of("spikes", "voltage")) {
      NpyWriter array =
          NpyWriter.entry(
              zip, name, name.equals("spikes") ? NpyWriter.Type.F4 : NpyWriter.Type.F8, axes);
      try (DataInputStream in =
          new DataInputStream(new BufferedInputStream(Files.newInputStream(steps)))) {
        for (int length : lengths) {
          for (long i = 0; i < (long) longest * shape.size(); i++) {
            boolean real = i < (long) length * shape.size();
            double spikes = real ? in.readDouble() : 0;
            double voltage = real ? in.readDouble() : 0;
            array.add(name.equals("spikes") ? spikes : voltage);
          }
        }
      }
      array.flush();
    }
    NpyWriter array = NpyWriter.entry(zip, "steps", NpyWriter.Type.I8, lengths.size());
    for (int length : lengths) {
      array.add(length);
    }
    array.flush();
    NpyWriter format = NpyWriter.entry(zip, "format", NpyWriter.Type.I8);
    format.add(FORMAT);
    format.flush();
    zip.finish();
  }

  @Override
  public void close() throws IOException {
    try (file) {
      spooled.close();
    } finally {
      if (spool != null) {
        Files.deleteIfExists(spool);
      }
    }
  }
}
