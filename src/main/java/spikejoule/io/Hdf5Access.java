package spikejoule.io;

import io.jhdf.exceptions.HdfFilterException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import spikejoule.support.BadInputException;

/** Turns the many exceptions that jHDF throws on a damaged file into {@link BadInputException}. */
public final class Hdf5Access {
  public static final String MAGIC = "\u0089HDF";

  /** Deflate packs about a thousand times at best, and a byte may be read as a double. */
  private static final int MOST_EXPANSION = 1 << 13;

  private Hdf5Access() {}

  /** Runs work that reads {@code file} through jHDF. */
  public static <T> T reading(Path file, BadInputException.Work<T> work) throws IOException {
    try {
      return work.get();
    } catch (BadInputException e) {
      throw e;
    } catch (HdfFilterException e) {
      throw new BadInputException("its HDF5 data cannot be unpacked (" + e.getMessage() + ")", e);
    } catch (RuntimeException | StackOverflowError e) {
      throw new BadInputException(
          "the HDF5 file is damaged or cut short (" + e.getMessage() + ")", e);
    } catch (OutOfMemoryError e) {
      // It also allocates whatever size a damaged header claims.
      if (Files.size(file) < Runtime.getRuntime().maxMemory() / MOST_EXPANSION
          || String.valueOf(e.getMessage()).contains("exceeds VM limit")) {
        throw new BadInputException(
            "the HDF5 file is damaged: it claims more data than it can hold", e);
      }
      throw e;
    }
  }
}
