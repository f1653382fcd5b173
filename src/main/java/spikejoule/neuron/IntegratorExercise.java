package spikejoule.neuron;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spikejoule.neuron.LeakyModel.Term;
import spikejoule.support.EmptyCalls;

/** Steps a few small layers that between them take every branch of an {@link Integrator}. */
final class IntegratorExercise implements Consumer<Integrator> {

  private static final int SIZE = 8 * SynapticInput.BLOCK;

  private final List<LeakyState> states;
  private final float[] input = new float[SIZE];

  /** There is one layer for each of the terms, which is set to a half in it. */
  IntegratorExercise(LeakyModel.Arithmetic arithmetic, Term... terms) {
    states = Stream.of(terms).map(term -> state(arithmetic, term, SIZE)).toList();
  }

  /** The state of a layer in which one term is a half. */
  static LeakyState state(LeakyModel.Arithmetic arithmetic, Term term, int size) {
    float[] values = new float[size];
    Arrays.fill(values, 0.5f);
    LeakyModel model =
        new LeakyModel(
            "exercise",
            NeuronModel.Output.SPIKES,
            FiringRule.DEFAULT,
            Map.of(term, values),
            Map.of(),
            arithmetic);
    return new LeakyState(model, IntStream.range(0, size).toArray());
  }

  /** This exercise, followed by {@link EmptyCalls} that are steps of no block. */
  Consumer<Integrator> withEmptyCalls() {
    EmptyCalls empties = new EmptyCalls();
    return andThen(
        integrator -> {
          LeakyState state = states.get(0);
          state.flags.active[0] = 0;
          state.blockCount = 0;
          for (int empty = empties.afterRealCall(); empty > 0; empty--) {
            integrator.integrate(state, input);
          }
        });
  }

  @Override
  public void accept(Integrator integrator) {
    for (LeakyState state : states) {
      state.blockCount = state.flags.activateAll();
      integrator.integrate(state, input);
    }
  }
}
