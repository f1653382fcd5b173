package spikejoule.network;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toUnmodifiableList;

import java.util.AbstractList;
import java.util.List;
import java.util.Map;

/** The list of a network's projections, indexed by source and by target. Immutable. */
final class Projections extends AbstractList<Projection> {
  private final List<Projection> all;
  private final Map<Integer, List<Projection>> byTarget;
  private final Map<Integer, List<Projection>> bySource;

  Projections(List<Projection> all) {
    this.all = List.copyOf(all);
    byTarget = all.stream().collect(groupingBy(Projection::target, toUnmodifiableList()));
    bySource = all.stream().collect(groupingBy(Projection::source, toUnmodifiableList()));
  }

  List<Projection> into(int target) {
    return byTarget.getOrDefault(target, List.of());
  }

  List<Projection> outOf(int source) {
    return bySource.getOrDefault(source, List.of());
  }

  @Override
  public Projection get(int index) {
    return all.get(index);
  }

  @Override
  public int size() {
    return all.size();
  }
}
