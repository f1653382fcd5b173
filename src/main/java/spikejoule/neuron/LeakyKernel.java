package spikejoule.neuron;

import static spikejoule.neuron.LeakyState.exceeds;
import static spikejoule.neuron.LoihiBitWidths.STATE_LIMIT;
import static spikejoule.neuron.LoihiBitWidths.WEIGHT_UNIT;

import java.util.stream.IntStream;
import org.agrona.collections.Int2ObjectHashMap;
import spikejoule.neuron.FiringRule.Reset;
import spikejoule.neuron.FiringRule.Subtraction;
import spikejoule.spike.SpikeBuffer;

/** Steps a {@link LeakyModel}: integrates every neuron, then fires the candidates. */
final class LeakyKernel extends NeuronKernel {

  /** A plain {@link VoltageAdder} takes as long on a neuron as this many synaptic operations. */
  private static final long ADDER_WORK = 4;

  private final LeakyModel model;
  private final FiringRule rule;
  private final int[] neurons;
  private final Integrator integrator;
  private final LeakyState state;
  private final Int2ObjectHashMap<float[]> biases = new Int2ObjectHashMap<>();
  private final boolean biased;
  private final boolean steady;
  private final boolean loihi;

  /** Whether an input that drives the bias goes straight to the voltage, as it does on Loihi. */
  private final boolean biasDrifts;

  /** Whether the rule is snnTorch's default, which has a loop of its own. */
  private final boolean subtractsLate;

  private final float[] volt;

  // The model's current bias and its drift, and a buffer for that bias plus a bias input.
  private float[] ownBias;
  private final float[] ownDrift;
  private final float[] written;
  private final float[] biasGain;

  private int step;

  /** Whether there is a floor that no voltage has reached yet. */
  private boolean watchesFloor;

  LeakyKernel(LeakyModel model, int[] neurons, Integrator integrator) {
    super(neurons.length);
    this.model = model;
    this.rule = model.rule();
    this.neurons = neurons;
    this.integrator = integrator;
    this.state = new LeakyState(model, neurons);
    loihi = model.arithmetic() == LeakyModel.Arithmetic.LOIHI;
    biasDrifts = loihi && model.term(LeakyModel.Term.CURRENT_INPUT, 0) == 0;
    volt = model.gather(LeakyModel.Term.VOLT, neurons);
    biasGain = model.gather(LeakyModel.Term.BIAS_GAIN, neurons);
    subtractsLate =
        rule.reset() == Reset.SUBTRACT
            && rule.subtraction() == Subtraction.SNNTORCH
            && !rule.multiSpike()
            && IntStream.range(0, state.size)
                .allMatch(i -> state.mostSpikes[i & state.spread] >= 1);
    ownBias = state.bias;
    ownDrift = state.drift.clone();
    written = new float[ownBias.length];
    biased = !model.biases().isEmpty();
    state.biased = biased;
    biases.put(0, state.bias);
    model.biases().forEach((from, all) -> biases.put(from, gather(all, neurons)));
    steady = biases.size() == 1;
    watchesFloor = Double.isFinite(rule.floor());
  }

  /** The values of some neurons, in whole blocks, and never a negative zero. */
  static float[] gather(float[] all, int[] neurons) {
    float[] own = new float[SynapticInput.padded(neurons.length)];
    for (int i = 0; i < neurons.length; i++) {
      own[i] = all[neurons[i]] + 0f;
    }
    return own;
  }

  @Override
  public void reset() {
    state.restart();
    ownBias = biases.getOrDefault(0, ownBias);
    state.bias = ownBias;
    step = 0;
  }

  private float drift(int i, SynapticInput input) {
    double added = Math.rint(input.side(InputPort.BIAS, i) * biasGain[i] * WEIGHT_UNIT);
    return (float) Math.max(-STATE_LIMIT, Math.min(STATE_LIMIT, ownDrift[i] + added)) + 0f;
  }

  private void writeBias(SynapticInput input) {
    for (int i = 0; i < state.size; i++) {
      if (biasDrifts) {
        state.drift[i] = drift(i, input);
      } else {
        written[i] = ownBias[i] + (float) input.side(InputPort.BIAS, i);
      }
    }
    state.bias = biasDrifts ? ownBias : written;
    state.biased = true;
    state.needsFullStep = true;
    input.at(InputPort.BIAS).clear();
  }

  @Override
  public void step(SynapticInput input, SpikeBuffer out) {
    LeakyState s = state;
    if (biased) {
      ownBias = biases.getOrDefault(step++, ownBias);
      s.bias = ownBias;
    }
    if (input.has(InputPort.BIAS)) {
      writeBias(input);
    }
    // Neurons that hold their state are stepped only where they have input.
    if (s.passive && !s.needsFullStep && !biased && !loihi) {
      s.blockCount = input.takeReached(s.flags.active);
    } else {
      input.forgetReached();
      s.blockCount = s.flags.activateAll();
    }
    integrate(input);
    s.takeFlags(updates);
    s.needsFullStep = false;
    watchesFloor = watchesFloor && !s.anyAtFloor();
    if (s.resetsAtOnce) {
      out.addSingles(neurons, s.candidates, s.listCandidates());
    } else if (model.output() == NeuronModel.Output.SPIKES && subtractsLate) {
      fireSubtractingLate(out);
    } else if (model.output() == NeuronModel.Output.SPIKES) {
      for (int c = 0, count = s.listCandidates(); c < count; c++) {
        float spikes = fire(s.candidates[c]);
        if (spikes > 0) {
          out.add(neurons[s.candidates[c]], spikes);
        }
      }
    } else if (model.output() == NeuronModel.Output.VOLTAGE) {
      for (int i = 0; i < s.size; i++) {
        if (s.voltage[i] != 0) {
          out.add(neurons[i], s.voltage[i] * volt[i]);
        }
      }
    }
    changed = s.changed;
    overflows = s.overflows;
  }

  private void integrate(SynapticInput input) {
    state.overflows = 0;
    integrator.integrate(state, input.unmarkedSums());
    state.flags.unpack();
  }

  /**
   * Integrates only the neurons that input has reached, in a layer with no leak or bias, and counts
   * them as {@link LeakyState#takeFlagsOfReached} does. The caller must {@link #fire} the state's
   * candidates.
   */
  LeakyState integrateReached(SynapticInput input, SliceMasks slices, int[] counts, int at) {
    state.blockCount = input.takeReached(state.flags.active);
    integrate(input);
    state.takeFlagsOfReached(slices, counts, at);
    watchesFloor = watchesFloor && !state.anyAtFloor();
    return state;
  }

  /** Whether {@link #addUntilCandidate} may be used. It does not look for the floor. */
  boolean addsOnly() {
    return holds() && !loihi && !watchesFloor;
  }

  /** As {@link VoltageAdder#add}. Afterwards, {@link #changed()} counts those neurons alone. */
  int addUntilCandidate(int from, int to, float[] row, int shift) {
    state.changed = 0;
    int stopped =
        VoltageAdder.CHOICE.kernel(ADDER_WORK * (to - from)).add(state, from, to, row, shift);
    changed = state.changed;
    return stopped;
  }

  /** Whether the neurons send spikes. */
  boolean sendsSpikes() {
    return model.output() == NeuronModel.Output.SPIKES;
  }

  /** Whether the bias never changes, so that every step follows the same equations. */
  boolean steady() {
    return steady;
  }

  /** Whether every neuron under its trigger keeps its state without input. */
  boolean holds() {
    return state.passive && !biased;
  }

  /** Whether the kernel {@link #holds}, and its neurons also send nothing without input. */
  boolean holdsSilently() {
    return holds() && model.output() != NeuronModel.Output.VOLTAGE;
  }

  /**
   * Steps one neuron of a {@link #steady} layer and returns its output. Afterwards, {@link
   * #changed()} and {@link #overflows()} count that neuron alone.
   */
  float stepOne(int i, float input) {
    LeakyState s = state;
    s.overflows = 0;
    s.changed = 0;
    int flags = loihi ? LoihiIntegrator.step(s, i, input) : Integrator.step(s, i, input);
    s.set(i, s.voltage[i], s.before[i]);
    boolean moved =
        StepFlags.has(flags, StepFlags.DRIVEN) || StepFlags.has(flags, StepFlags.CHANGED);
    watchesFloor &= !moved || s.voltage[i] != s.floor[i & s.spread];
    float sent =
        switch (model.output()) {
          case SPIKES -> StepFlags.has(flags, StepFlags.CANDIDATE) ? fire(i) : 0;
          case VOLTAGE -> s.voltage[i] * volt[i];
          case NOTHING -> 0;
        };
    changed = s.changed;
    overflows = s.overflows;
    return sent;
  }

  /** Roughly how many steps a neuron goes on changing after its last input. */
  double settlingSteps() {
    double kept = 0;
    for (int i = 0; i < state.size && !holds(); i++) {
      kept =
          Math.max(
              kept,
              Math.max(
                  state.currentKept[i & state.spread],
                  state.voltageKept[i & state.spread] < 1
                      ? state.voltageKept[i & state.spread]
                      : 0));
    }
    return Math.log(loihi ? STATE_LIMIT : 1 / Float.MIN_NORMAL) / Math.abs(Math.log(kept));
  }

  @Override
  public boolean reachedFloor() {
    return !watchesFloor && Double.isFinite(rule.floor());
  }

  float current(int i) {
    return state.current[i];
  }

  int number(int i) {
    return neurons[i];
  }

  @Override
  public boolean mayFire(int i) {
    LeakyState s = state;
    if (holdsSilently()) {
      return s.voltage[i] > s.trigger[i & s.spread];
    }
    return !steady
        || switch (model.output()) {
          case NOTHING -> false;
          case VOLTAGE ->
              s.voltage[i] != 0
                  || s.current[i] != 0
                  || s.bias[i] != 0
                  || s.drift[i] != 0
                  || s.floor[i & s.spread] > 0;
          case SPIKES ->
              s.voltage[i] > s.trigger[i & s.spread]
                  || s.floor[i & s.spread] > s.trigger[i & s.spread]
                  || s.voltageKept[i & s.spread] < 0
                  || s.currentKept[i & s.spread] < 0
                  || s.voltageGain[i & s.spread] < 0
                  || !(loihi ? LoihiIntegrator.staysUnder(s, i) : Integrator.staysUnder(s, i));
        };
  }

  /**
   * Does what {@link #fire} does to every candidate. About half of them fire and half owe a
   * subtraction, so branches on those would mostly be mispredicted.
   */
  private void fireSubtractingLate(SpikeBuffer out) {
    LeakyState s = state;
    int[] candidates = s.candidates;
    int fired = 0;
    int above = 0;
    for (int c = 0, count = s.listCandidates(); c < count; c++) {
      int i = candidates[c];
      float trigger = s.trigger[i & s.spread];
      float v = s.voltage[i];
      float tested = v - exceeds(s.before[i], trigger) * s.threshold[i & s.spread];
      float after = tested < s.floor[i & s.spread] ? s.floor[i & s.spread] : tested;
      s.set(i, after, v);
      above |= exceeds(after, trigger);
      candidates[fired] = i;
      fired += exceeds(tested, trigger);
    }
    s.needsFullStep |= above != 0;
    out.addSingles(neurons, candidates, fired);
  }

  /** Applies the firing rule to a candidate, and returns its spikes. */
  float fire(int i) {
    LeakyState s = state;
    if (s.resetsAtOnce) {
      return 1;
    }
    float before = s.before[i];
    float threshold = s.threshold[i & s.spread];
    float v = s.voltage[i];
    boolean subtracts = rule.reset() == Reset.SUBTRACT;
    Subtraction when = subtracts ? rule.subtraction() : Subtraction.PLAIN;
    float owed =
        when != Subtraction.PLAIN && before > s.trigger[i & s.spread] ? spikes(i, before) : 0;
    float tested = when == Subtraction.SPYX ? before : v - owed * threshold;
    float spikes = tested > s.trigger[i & s.spread] ? spikes(i, tested) : 0;
    float after;
    if (rule.reset() == Reset.DISCARD) {
      spikes = before > s.trigger[i & s.spread] ? 0 : spikes;
      after = before > s.trigger[i & s.spread] ? s.reset[i & s.spread] : v;
    } else if (!subtracts) {
      after = spikes > 0 ? s.reset[i & s.spread] : v;
    } else if (when == Subtraction.PLAIN || when == Subtraction.SNNTORCH_SAME_STEP) {
      after = tested - (spikes - owed) * threshold;
    } else {
      after = v - owed * threshold;
    }
    after = after < s.floor[i & s.spread] ? s.floor[i & s.spread] : after;
    s.set(i, after, v);
    s.needsFullStep |= after > s.trigger[i & s.spread];
    return spikes;
  }

  private float spikes(int i, float voltage) {
    return Math.min(
        rule.spikes(voltage, state.threshold[i & state.spread]),
        state.mostSpikes[i & state.spread]);
  }

  @Override
  public double voltage(int i) {
    return (double) state.voltage[i] * volt[i];
  }
}
