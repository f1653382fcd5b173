package spikejoule.study;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spikejoule.chip.Chips;
import spikejoule.chip.UpdateMode;
import spikejoule.cluster.ClusterOptions;
import spikejoule.cluster.PartRange;
import spikejoule.cluster.TaskScheduler;
import spikejoule.cluster.WorkerPool;
import spikejoule.importer.ModelFile;
import spikejoule.io.FileStamps;
import spikejoule.io.OutputFile;
import spikejoule.io.ResumeCache;
import spikejoule.run.Runner;
import spikejoule.run.Settings;
import spikejoule.support.BadInputException;
import spikejoule.support.Threads;
import spikejoule.support.Words;
import spikejoule.trace.InputSource;

/** Runs every setting that some lists of options span. */
public final class Sweep {
  private final Map<String, String> words;
  private final List<InputSource> inputs;
  private final SweepAxes axes;
  private final List<Configuration> settings;
  private final Map<Configuration, SweepPoint> points = new ConcurrentHashMap<>();
  private final AtomicInteger simulations = new AtomicInteger();
  private final Map<Path, List<Path>> arrays = new ConcurrentHashMap<>();
  private final Set<String> warnings = Collections.synchronizedSet(new LinkedHashSet<>());

  /** Checks every value. {@code model} may be a list too. */
  public Sweep(String model, List<InputSource> inputs, Map<String, String> options) {
    if (inputs.stream().anyMatch(InputSource::isPipe)) {
      throw new BadInputException(
          "the input is read once for each setting, and a pipe can be read only once");
    }
    this.words = SweepAxes.with(options, SweepAxes.MODEL, model);
    this.inputs = inputs;
    axes = new SweepAxes(words);
    settings = axes.settings().stream().map(Configuration::of).toList();
    settings.stream().map(setting -> setting.settings().chip()).distinct().forEach(Chips::load);
    for (Configuration setting : settings) {
      BadInputException.within(setting.model(), () -> Files.size(setting.model()));
    }
  }

  public boolean varies() {
    return !axes.keys().isEmpty();
  }

  /** Whether it reads a file. */
  public boolean reads(Path file) {
    return inputs.stream().anyMatch(input -> input.holds(file))
        || settings.get(0).settings().reads(file)
        || OutputFile.amongst(file, files(settings));
  }

  /** The files that some settings read, beside the inputs. */
  private List<Path> files(List<Configuration> some) {
    return some.stream()
        .flatMap(
            setting ->
                Stream.of(
                    List.of(setting.model()),
                    arrays.computeIfAbsent(setting.model(), ModelFile::filesOf),
                    setting.settings().files()))
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  /** Finished points wait in {@code cache}, so that an interrupted sweep resumes. */
  public SweepResult run(ResumeCache cache, Runner.Progress progress) {
    String common = inputs + FileStamps.of(inputs.stream().flatMap(InputSource::files));
    Map<Configuration, String> keys = new HashMap<>();
    for (Configuration setting : settings) {
      String key =
          common
              + Settings.bearing(setting.words())
              + FileStamps.of(files(List.of(setting)).stream());
      keys.put(setting, key);
      cache.find(key, SweepPoint.class).ifPresent(point -> points.put(setting, point));
    }
    if (!points.isEmpty()) {
      warnings.add(
          "resumed: "
              + Words.count(points.size(), "point")
              + " had been finished before an interruption");
    }
    progress.update(0, settings.size(), "points");
    List<List<Configuration>> groups =
        List.copyOf(
            settings.stream()
                .filter(setting -> !points.containsKey(setting))
                .collect(
                    Collectors.groupingBy(
                        setting -> List.of(setting.model(), setting.settings().simulated()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values());
    runGroups(
        groups,
        progress,
        (group, outcome) -> {
          simulations.addAndGet(outcome.simulations());
          for (int i = 0; i < group.size(); i++) {
            SweepPoint point = outcome.points().get(i);
            points.put(group.get(i), point);
            if (point.problem() == null
                && !cache.keep(requireNonNull(keys.get(group.get(i))), point)) {
              warnings.add(
                  "could not save points in "
                      + cache
                      + ", so an interrupted sweep would start afresh");
            }
          }
          progress.update(points.size(), settings.size(), "points");
        });
    List<SweepPoint> found =
        settings.stream().map(setting -> requireNonNull(points.get(setting))).toList();
    if (found.stream().allMatch(point -> point.problem() != null)) {
      throw new BadInputException(requireNonNull(found.get(0).problem()));
    }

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
    Map<String, Object> given = new TreeMap<>(Settings.bearing(words));
    given.put("inputs", inputs.stream().map(InputSource::toString).toList());
    return new SweepResult(
        given, axes.keys(), ranked(found), List.of(), simulations.get(), List.copyOf(warnings));
  }

  /** The same, and the break-even of each setting that ran both by the clock and by its input. */
  public SweepResult compare(ResumeCache cache, Runner.Progress progress) {
    SweepResult study = run(cache, progress);
    List<BreakEven> found = new ArrayList<>();
    for (Configuration setting : settings) {
      if (setting.settings().mode() == UpdateMode.CLOCK
          && points.containsKey(setting.with("mode", "input"))
          && requireNonNull(points.get(setting)).dynamicJ() > 0) {
        Map<String, String> varied = axes.varied(setting.words());
        varied.remove("mode");
        found.add(new BreakEvenSearch(setting, inputs).find(varied));
      }
    }
    return new SweepResult(
        study.settings(),
        study.axes(),
        study.points(),
        found,
        study.simulations(),
        study.warnings());
  }

  /**
   * Runs the groups side by side, here or on the workers. Those that lack the memory for that run
   * alone afterwards, as all do if there are too few for the workers; a cluster then shares their
   * samples or cores.
   */
  private void runGroups(
      List<List<Configuration>> groups,
      Runner.Progress progress,
      BiConsumer<List<Configuration>, SimulationGroup.Outcome> done) {
    Set<List<Configuration>> left = Collections.synchronizedSet(new LinkedHashSet<>(groups));
    BiConsumer<List<Configuration>, SimulationGroup.Outcome> unlessStarved =
        (group, outcome) -> {
          if (!outcome.starved()) {
            left.remove(group);
            done.accept(group, outcome);
          }
        };
    Settings common = settings.get(0).settings();
    ClusterOptions cluster = common.cluster();
    try (WorkerPool pool = cluster == null ? null : WorkerPool.join(cluster)) {
      if (cluster == null) {
        Threads.each(
            groups,
            common.threads(),
            group -> unlessStarved.accept(group, SimulationGroup.run(group, inputs)));
      } else if (cluster.spread() == ClusterOptions.Spread.AUTO
          && groups.size() >= requireNonNull(pool).size()) {
        PointsTask task =
            new PointsTask(
                groups.stream()
                    .map(group -> group.stream().map(Configuration::words).toList())
                    .toList(),
                inputs.stream().map(InputSource::toString).toList());
        List<Path> files =
            Stream.concat(files(settings).stream(), inputs.stream().flatMap(InputSource::files))
                .toList();
        new TaskScheduler<>(pool, task, files, TaskScheduler.BatchSize.SINGLE, progress::note)
            .run(
                new PartRange(0, groups.size()),
                0,
                (range, outcome) -> unlessStarved.accept(groups.get((int) range.from()), outcome));
      }
      left.forEach(group -> done.accept(group, SimulationGroup.run(group, inputs)));
    }
  }

  private static String withoutCounts(String warning) {
    return warning.replaceAll(" [\\d,]+ (time|sample)s?", "");
  }

  private List<SweepPoint> ranked(List<SweepPoint> found) {
    double firstScore =
        found.stream()
            .mapToDouble(SweepPoint::score)
            .filter(score -> score > 0)
            .findFirst()
            .orElse(Double.NaN);
    Predicate<SweepPoint> onFront = Pareto.front(found);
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
