package spikejoule.study;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import spikejoule.Result;
import spikejoule.Runner;
import spikejoule.chip.Chips;
import spikejoule.chip.Mode;
import spikejoule.support.BadInputException;
import spikejoule.support.OutputFile;
import spikejoule.support.Words;
import spikejoule.trace.Source;

/** Runs every setting that some lists of options span. */
public final class Sweep {
  private final Map<String, String> words;
  private final List<Source> inputs;
  private final Axes axes;
  private final List<Setting> settings;
  private final Map<Setting, Point> points = new ConcurrentHashMap<>();
  private final AtomicInteger simulations = new AtomicInteger();

  /** Checks every value. {@code model} may be a list too. */
  public Sweep(String model, List<Source> inputs, Map<String, String> options) {
    if (inputs.stream().anyMatch(Source::isPipe)) {
      throw new BadInputException(
          "the input is read once for each setting, and a pipe can be read only once");
    }
    this.words = Axes.with(options, Axes.MODEL, model);
    this.inputs = inputs;
    axes = new Axes(words);
    settings = axes.settings().stream().map(Setting::of).toList();
    settings.stream().map(setting -> setting.settings().chip()).distinct().forEach(Chips::load);
    for (Setting setting : settings) {
      BadInputException.within(setting.model(), () -> Files.size(setting.model()));
    }
  }

  public boolean varies() {
    return !axes.keys().isEmpty();
  }

  /** Whether it reads a file. */
  public boolean reads(Path file) {
    return inputs.stream().anyMatch(input -> input.holds(file))
        || settings.stream()
            .anyMatch(
                setting ->
                    OutputFile.same(file, setting.model())
                        || OutputFile.amongst(file, setting.settings().files()))
        // Only a model's arrays can be among its other files, and only loading it tells.
        || (file.toString().matches("(?is).*\\.np[yz]")
            && settings.stream().anyMatch(setting -> setting.load().reads(file, inputs)));
  }

  /**
   * Finished points wait in {@code cache} until all are done, so that an interrupted sweep resumes.
   */
  public Study run(Path cache, Runner.Progress progress) {
    Journal journal = new Journal(cache, inputs);
    settings.forEach(
        setting -> journal.find(setting).ifPresent(point -> points.put(setting, point)));
    Set<String> warnings = new LinkedHashSet<>();
    if (!points.isEmpty()) {
      warnings.add(
          "resumed: "
              + Words.count(points.size(), "point")
              + " had been finished before an interruption");
    }
    progress.update(0, settings.size(), "points");
    Collection<List<Setting>> groups =
        settings.stream()
            .filter(setting -> !points.containsKey(setting))
            .collect(
                Collectors.groupingBy(
                    setting -> List.of(setting.model(), setting.settings().simulated()),
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values();
    Parallel.each(
        groups,
        settings.get(0).settings().threads(),
        group -> {
          runGroup(group, journal);
          progress.update(points.size(), settings.size(), "points");
        });
    List<Point> found =
        settings.stream().map(setting -> requireNonNull(points.get(setting))).toList();
    if (found.stream().allMatch(point -> point.problem() != null)) {
      throw new BadInputException(requireNonNull(found.get(0).problem()));
    }
    settings.forEach(journal::forget);
    warnings.addAll(journal.warnings());
    found.stream()
        .flatMap(point -> point.warnings().stream())
        .distinct()
        .collect(
            Collectors.groupingBy(Sweep::withoutCounts, LinkedHashMap::new, Collectors.toList()))
        .values()
        .forEach(
            alike ->
                warnings.add(
                    alike.get(0) + (alike.size() == 1 ? "" : " (and likewise at other points)")));
    Map<String, Object> given = new TreeMap<>(words);
    given.remove("threads");
    given.put("inputs", inputs.stream().map(Source::toString).toList());
    return new Study(
        given, axes.keys(), ranked(found), List.of(), simulations.get(), List.copyOf(warnings));
  }

  /** The same, and the break-even of each setting that ran both by the clock and by its input. */
  public Study compare(Path cache, Runner.Progress progress) {
    Study study = run(cache, progress);
    List<BreakEven> found = new ArrayList<>();
    for (Setting setting : settings) {
      if (setting.settings().mode() == Mode.CLOCK
          && points.containsKey(setting.with("mode", "input"))
          && requireNonNull(points.get(setting)).dynamicJ() > 0) {
        Map<String, String> varied = axes.varied(setting.words());
        varied.remove("mode");
        found.add(new BreakEvenSearch(setting, inputs).find(varied));
      }
    }
    return new Study(
        study.settings(),
        study.axes(),
        study.points(),
        found,
        study.simulations(),
        study.warnings());
  }

  /**
   * Settings with the same spikes share a simulation, unless their chips split the layers
   * differently.
   */
  private void runGroup(List<Setting> group, Journal journal) {
    Map<Setting, Runner> waiting = new LinkedHashMap<>();
    group.forEach(
        setting -> attempt(List.of(setting), () -> waiting.put(setting, setting.prepared(inputs))));
    while (!waiting.isEmpty()) {
      Runner first = waiting.values().iterator().next();
      List<Setting> sharing =
          waiting.entrySet().stream()
              .filter(other -> other.getValue() == first || first.sharesWith(other.getValue()))
              .map(Map.Entry::getKey)
              .toList();
      List<Runner> runners =
          sharing.stream().map(setting -> requireNonNull(waiting.remove(setting))).toList();
      attempt(
          sharing,
          () -> {
            List<Result> results = Runner.runTogether(runners, inputs);
            simulations.incrementAndGet();
            for (int i = 0; i < results.size(); i++) {
              Point point = Point.of(Map.of(), results.get(i), runners.get(i).chip().sheet());
              points.put(sharing.get(i), point);
              journal.keep(sharing.get(i), runners.get(i).model().files(), point);
            }
          });
    }
  }

  private static String withoutCounts(String warning) {
    return warning.replaceAll(" [\\d,]+ (time|sample)s?", "");
  }

  private void attempt(List<Setting> tried, Runnable work) {
    try {
      work.run();
    } catch (BadInputException e) {
      tried.forEach(
          setting -> points.put(setting, Point.failed(Map.of(), String.valueOf(e.getMessage()))));
    }
  }

  private List<Point> ranked(List<Point> found) {
    double firstScore =
        found.stream()
            .mapToDouble(Point::score)
            .filter(score -> score > 0)
            .findFirst()
            .orElse(Double.NaN);
    Predicate<Point> onFront = Pareto.front(found);
    return IntStream.range(0, found.size())
        .mapToObj(
            i ->
                found
                    .get(i)
                    .ranked(
                        axes.varied(settings.get(i).words()),
                        firstScore,
                        onFront.test(found.get(i))))
        .toList();
  }
}
