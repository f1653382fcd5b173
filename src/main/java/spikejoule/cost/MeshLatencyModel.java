package spikejoule.cost;

import java.util.Arrays;
import spikejoule.cost.Wiring.Span;

/**
 * Times a step by sending its messages through an empty mesh in the order in which they are ready.
 * docs/chips.md gives the rules, which are those of SANA-FE's detailed model. Not thread-safe.
 */
final class MeshLatencyModel implements LatencyModel {
  private final CostModel costModel;
  private final MessageTable messages;
  private final MeshPaths paths;
  private final int linkBuffer;

  /** One for each core, then the input. */
  private final OutgoingSpikes[] senders;

  private final TimeHeap ready = new TimeHeap();
  private final MessagesInFlight inFlight;
  private final double[] loads;
  private double serviceInFlight;

  // Per receiver: when it is free, and what delayed the message that last found it idle.
  private final double[] freeAt;
  private final double[] waitedForNeurons;
  private final double[] waitedForTraffic;

  MeshLatencyModel(CostModel costModel, MessageTable messages, MeshPaths paths) {
    this.costModel = costModel;
    this.messages = messages;
    this.paths = paths;
    linkBuffer = costModel.chip().mesh().linkBuffer();
    int cores = costModel.cores.length;
    senders = new OutgoingSpikes[cores + 1];
    double sendSeconds = costModel.chip().prices().messageOut().seconds();
    Arrays.setAll(senders, i -> new OutgoingSpikes(messages, i < cores ? sendSeconds : 0));
    inFlight = new MessagesInFlight(cores);
    loads = new double[paths.linkCount];
    freeAt = new double[cores];
    waitedForNeurons = new double[cores];
    waitedForTraffic = new double[cores];
  }

  @Override
  public TimeBreakdown time(PendingStep step) {
    Wiring wiring = costModel.wiring();
    if (step.input != null) {
      senders[senders.length - 1].addInput(step.input, step.inputStep, wiring.input());
    }
    for (Span span : wiring.order()) {
      GroupActivity activity = step.groups[span.group()];
      if (activity != null) {
        Wiring.Group group = wiring.groups().get(span.group());
        senders[costModel.coreIndex(group.core())].addNeurons(
            span, group, costModel.soma(span.group()), activity, step.groupSteps[span.group()]);
      }
    }
    for (int sender = 0; sender < senders.length; sender++) {
      if (senders[sender].advance()) {
        ready.add(senders[sender].now(), sender);
      }
    }
    while (ready.size() > 0) {
      int sender = ready.first();
      send(senders[sender]);
      if (senders[sender].advance()) {
        ready.replaceFirst(senders[sender].now(), sender);
      } else {
        ready.removeFirst();
      }
    }
    return finish();
  }

  private void send(OutgoingSpikes sender) {
    removeStarted(sender.now());
    int message = sender.message();
    int path = paths.pathOf[message];
    int links = paths.first[path + 1] - paths.first[path];
    double load = load(path, paths.shares[path]);
    double meanService = inFlight.size() == 0 ? 0 : serviceInFlight / inFlight.size();
    double excess = load - (double) linkBuffer * links;
    if (excess > 0) {
      sender.stalled += excess * meanService;
    }
    double queued = load * meanService / links;
    double transit = queued > paths.seconds[path] ? queued : paths.seconds[path];
    double start = sender.now() + transit;
    int receiver = messages.receiver[message];
    if (start >= freeAt[receiver]) {
      waitedForNeurons[receiver] = sender.work;
      waitedForTraffic[receiver] = sender.stalled + transit;
    } else {
      start = freeAt[receiver];
    }
    freeAt[receiver] = start + messages.service[message];
    inFlight.add(receiver, message, start);
    serviceInFlight += messages.service[message];
  }

  private void removeStarted(double now) {
    while (inFlight.anyStartedBy(now)) {
      int message = inFlight.removeFirst();
      int path = paths.pathOf[message];
      load(path, -paths.shares[path]);
      serviceInFlight -= messages.service[message];
    }
  }

  /** Adds to each link of a path, and returns their load before that. */
  private double load(int path, double added) {
    double sum = 0;
    for (int at = paths.first[path], end = paths.first[path + 1]; at != end; at++) {
      sum += loads[paths.links[at]];
      loads[paths.links[at]] += added;
    }
    return sum;
  }

  /** Splits the step's time along the chain of work that ended last, and empties the mesh. */
  private TimeBreakdown finish() {
    double latest = -1;
    TimeBreakdown time = TimeBreakdown.NONE;
    for (OutgoingSpikes sender : senders) {
      if (sender.now() > latest) {
        latest = sender.now();
        time = new TimeBreakdown(sender.work, 0, sender.stalled, costModel.barrier());
      }
      sender.clear();
    }
    for (int receiver = 0; receiver < freeAt.length; receiver++) {
      if (freeAt[receiver] > latest) {
        latest = freeAt[receiver];
        double neurons = waitedForNeurons[receiver];
        double traffic = waitedForTraffic[receiver];
        time =
            new TimeBreakdown(neurons, latest - (neurons + traffic), traffic, costModel.barrier());
      }
    }
    inFlight.clear();
    serviceInFlight = 0;
    Arrays.fill(loads, 0);
    Arrays.fill(freeAt, 0);
    return time;
  }
}
