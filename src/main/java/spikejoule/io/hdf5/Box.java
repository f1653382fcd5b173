package spikejoule.io.hdf5;

import java.util.List;
import java.util.stream.LongStream;

/** A rectangular part of a data set, such as a chunk or a slab, whose elements are in C order. */
@SuppressWarnings("ArrayRecordComponent") // Boxes are never compared.
record Box(long[] start, long[] shape) {
  /** Copies bytes from their place in one box to their place in another. */
  interface Copier {
    void copy(long from, int to, int count);
  }

  static Box of(List<Long> shape) {
    return new Box(new long[shape.size()], shape.stream().mapToLong(Long::longValue).toArray());
  }

  long size() {
    return LongStream.of(shape).reduce(1, Math::multiplyExact);
  }

  /** Moves to the next place in C order among the first {@code axes}; false after the last. */
  boolean advance(long[] place, int axes) {
    for (int axis = axes - 1; axis >= 0; axis--) {
      if (++place[axis] < start[axis] + shape[axis]) {
        return true;
      }
      place[axis] = start[axis];
    }
    return false;
  }

  private long index(long[] place) {
    long index = 0;
    for (int axis = 0; axis < place.length; axis++) {
      index = index * shape[axis] + place[axis] - start[axis];
    }
    return index;
  }

  /** Copies what this box shares with {@code source}, in runs that are as long as can be. */
  void copyFrom(Box source, int elementBytes, Copier copier) {
    Box shared = new Box(new long[start.length], new long[start.length]);
    for (int axis = 0; axis < start.length; axis++) {
      long end = Math.min(start[axis] + shape[axis], source.start[axis] + source.shape[axis]);
      shared.start[axis] = Math.max(start[axis], source.start[axis]);
      shared.shape[axis] = end - shared.start[axis];
      if (shared.shape[axis] <= 0) {
        return;
      }
    }
    int outer = start.length;
    long run = elementBytes;
    for (boolean whole = true; whole && outer > 0; ) {
      outer--;
      run *= shared.shape[outer];
      whole = shared.shape[outer] == shape[outer] && shape[outer] == source.shape[outer];
    }
    // The innermost axis with several runs has a loop of its own, as a run may be one element.
    int inner = outer - 1;
    while (inner > 0 && shared.shape[inner] == 1) {
      inner--;
    }
    long runs = inner < 0 ? 1 : shared.shape[inner];
    long fromStride = source.stride(inner) * elementBytes;
    long toStride = stride(inner) * elementBytes;
    long[] place = shared.start.clone();
    do {
      long from = source.index(place) * elementBytes;
      long to = index(place) * elementBytes;
      for (long i = 0; i < runs; i++) {
        copier.copy(from + i * fromStride, (int) (to + i * toStride), (int) run);
      }
    } while (shared.advance(place, inner));
  }

  /** How many elements lie between neighbours along an axis. */
  private long stride(int axis) {
    long stride = 1;
    for (int later = axis + 1; later < shape.length; later++) {
      stride *= shape[later];
    }
    return stride;
  }
}
