package spikejoule.engine;

import spikejoule.network.Shape;
import spikejoule.spike.Packet;
import spikejoule.spike.SpikeBuffer;
import spikejoule.trace.Frames;

/** Cuts the input of one sample after another into windows. Not thread-safe. */
public final class InputReader {
  /** The size of the last window, from which that of the next is guessed. */
  private int lastWords;

  /** Reads as many steps as {@code micros} has room for, or all that are left, and their times. */
  public Packet next(Frames frames, Shape shape, long[] micros) {
    int steps = micros.length;
    SpikeBuffer input = new SpikeBuffer(steps, lastWords * 5 / 4, frames.graded());
    Frames.Sink sink = (index, value) -> input.add(shape.neuron(index), value);
    while (input.steps() < steps && frames.hasNext()) {
      micros[input.steps()] = frames.micros();
      frames.next(sink);
      input.endStep();
    }
    lastWords = input.words();
    return input.packet();
  }
}
