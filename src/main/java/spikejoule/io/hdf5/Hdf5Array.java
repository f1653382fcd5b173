package spikejoule.io.hdf5;

import static spikejoule.io.Hdf5Access.damaged;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.IntStream;
import spikejoule.io.LittleEndian;
import spikejoule.io.NpyHeader;
import spikejoule.io.NumberSink;
import spikejoule.support.BadInputException;

/** Elements that have been read from a data set or an attribute, in C order. Immutable. */
public final class Hdf5Array {
  private final Hdf5Type type;
  private final int size;
  private final Storage storage;
  private final ByteBuffer bytes;
  private final int first;
  private final int stride;

  /** The same type as NumPy describes it, if it is a number. */
  private final NpyHeader.Field number;

  Hdf5Array(Hdf5Type type, long size, Fields stored) {
    this(type, (int) size, stored.storage(), stored.buffer(), 0, type.bytes());
    if (size > stored.left() / type.bytes()) {
      throw damaged("fewer values are stored than it states");
    }
  }

  private Hdf5Array(
      Hdf5Type type, int size, Storage storage, ByteBuffer bytes, int first, int stride) {
    this.type = type;
    this.size = size;
    this.storage = storage;
    this.bytes = bytes.duplicate().order(type.order());
    this.first = first;
    this.stride = stride;
    char kind = type.kind() == Hdf5Type.Kind.SIGNED ? 'i' : type.isWhole() ? 'u' : 'f';
    number =
        new NpyHeader.Field(
            "", kind, type.bytes(), type.order().equals(ByteOrder.BIG_ENDIAN), "", "");
  }

  public Hdf5Type type() {
    return type;
  }

  public int size() {
    return size;
  }

  /** One field of each of these records. */
  public Hdf5Array field(int index) {
    Hdf5Type.Member member = type.members().get(index);
    return new Hdf5Array(member.type(), size, storage, bytes, first + member.offset(), stride);
  }

  /** {@code count} of the elements, {@code step} apart, such as a column of a matrix. */
  public Hdf5Array slice(int from, int step, int count) {
    return new Hdf5Array(type, count, storage, bytes, first + from * stride, step * stride);
  }

  /** An element that {@link Hdf5Type#isWhole}. One of 2^63 or more wraps around. */
  public long whole(int index) {
    return number.whole(bytes, first + index * stride);
  }

  /** An element as a number. It refuses one of any other type. */
  public double number(int index) {
    requireNumbers();
    return number.real(bytes, first + index * stride);
  }

  private void requireNumbers() {
    if (!type.isNumber()) {
      throw new BadInputException("it does not hold plain numbers");
    }
  }

  /** Passes on all the elements, which must follow each other, as {@link #number} gives them. */
  void forEach(NumberSink values) {
    double[] block = new double[Math.min(size, NumberSink.BLOCK)];
    for (int from = 0; from < size; from += block.length) {
      requireNumbers();
      int count = Math.min(block.length, size - from);
      number.reals(bytes, first + from * stride, block, count);
      values.accept(block, count);
    }
  }

  /** Copies all the elements, as {@link #whole} gives them. Each width has a loop of its own. */
  public void copyTo(long[] into) {
    int width = type.bytes();
    long mask = type.kind() == Hdf5Type.Kind.SIGNED ? -1 : -1L >>> (Long.SIZE - Byte.SIZE * width);
    byte[] array = bytes.array();
    int start = bytes.arrayOffset() + first;
    switch (number.bigEndian() ? 0 : width) {
      case Byte.BYTES -> {
        for (int i = 0, at = start; i < size; i++, at += stride) {
          into[i] = array[at] & mask;
        }
      }
      case Short.BYTES -> {
        for (int i = 0, at = start; i < size; i++, at += stride) {
          into[i] = (short) LittleEndian.SHORT.get(array, at) & mask;
        }
      }
      case Integer.BYTES -> {
        for (int i = 0, at = start; i < size; i++, at += stride) {
          into[i] = (int) LittleEndian.INT.get(array, at) & mask;
        }
      }
      case Long.BYTES -> {
        for (int i = 0, at = start; i < size; i++, at += stride) {
          into[i] = (long) LittleEndian.LONG.get(array, at);
        }
      }
      default -> {
        for (int i = 0; i < size; i++) {
          into[i] = whole(i);
        }
      }
    }
  }

  /** Copies all the elements, as {@link #number} gives them. */
  public void copyTo(double[] into) {
    for (int i = 0; i < size; i++) {
      into[i] = number(i);
    }
  }

  /** An element that {@link Hdf5Type#hasText}. */
  public String text(int index) {
    return switch (type.kind()) {
      case FIXED_TEXT -> element(index).text();
      case TEXT -> inHeap(element(index), 1).text();
      default -> type.names().getOrDefault(whole(index), String.valueOf(whole(index)));
    };
  }

  /** All the elements as text; none unless it {@link Hdf5Type#hasText}. */
  public List<String> texts() {
    return IntStream.range(0, type.hasText() ? size : 0).mapToObj(this::text).toList();
  }

  /** An element that is a sequence of any length. It refuses one of any other type. */
  public Hdf5Array sequence(int index) {
    if (type.kind() != Hdf5Type.Kind.SEQUENCE) {
      throw new BadInputException("it does not hold lists of varying length");
    }
    Hdf5Type inner = type.members().get(0).type();
    Fields stored = inHeap(element(index), inner.bytes());
    return new Hdf5Array(inner, stored.left() / inner.bytes(), stored);
  }

  private Fields element(int index) {
    return new Fields(storage, bytes.slice(first + index * stride, type.bytes()));
  }

  /** Follows a count, the address of a collection in the global heap, and a number in that. */
  private Fields inHeap(Fields pointer, int elementBytes) {
    long wanted = pointer.u32() * elementBytes;
    long address = pointer.address();
    long sought = pointer.u32();
    if (wanted == 0) {
      return pointer.take(0);
    }
    int headerBytes = (8 + storage.lengthBytes() + 7) & ~7;
    long end = storage.fields(address, headerBytes).expect("GCOL").skip(4).length();
    Fields objects = storage.fields(address, end).skip(headerBytes);
    while (true) {
      Fields header = objects.take(headerBytes);
      int found = header.u16();
      Fields object = objects.take(header.skip(6).length());
      if (found == sought) {
        return object.take(wanted);
      }
      objects.pad(0);
    }
  }
}
