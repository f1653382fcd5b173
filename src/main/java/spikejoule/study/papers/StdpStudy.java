package spikejoule.study.papers;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipOutputStream;
import spikejoule.Settings;
import spikejoule.StdpLayer;
import spikejoule.chip.Chip;
import spikejoule.chip.Chips;
import spikejoule.cluster.Crew;
import spikejoule.cluster.Dealing;
import spikejoule.cluster.Range;
import spikejoule.cluster.Site;
import spikejoule.cluster.Task;
import spikejoule.neuron.CompetingModel;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;
import spikejoule.support.NpyWriter;
import spikejoule.support.Words;
import spikejoule.trace.InputFormat;
import spikejoule.trace.Source;

/**
 * After Manna et al., "Simple and complex spiking neurons: perspectives and analysis in a simple
 * STDP scenario": LIF, QIF and EIF neurons learn without labels, and are scored by
 * cross-validation.
 */
public final class StdpStudy {
  /**
   * How much to run.
   *
   * @param trials settings to try, on each fold's training samples alone
   * @param retune samples between recalculations of the thresholds
   */
  public record Plan(
      List<String> classes,
      int width,
      int height,
      int maps,
      int kernel,
      int folds,
      int orders,
      int trials,
      int retune) {}

  record Scored(int right, StdpLayer.Outcome outcome) {}

  /** One kind of neuron on one fold: its best setting, and that setting's score in each order. */
  record Fold(StdpTrial best, List<Scored> orders) {}

  /** Has a worker run folds, numbered through one kind of neuron after another. */
  public record FoldsTask(Plan plan, Map<String, String> words, List<String> inputs)
      implements Task<Range, Fold> {
    @Override
    public Class<Range> questions() {
      return Range.class;
    }

    @Override
    public Class<Fold> answers() {
      return Fold.class;
    }

    @Override
    public Session<Range, Fold> open(Site site) {
      StdpStudy study = new StdpStudy(plan, Settings.on(site, words));
      List<Clip> clips = study.clips(site.inputs(inputs));
      return range -> study.fold(clips, (int) range.from());
    }
  }

  private static final List<CompetingModel.Kind> KINDS = List.of(CompetingModel.Kind.values());

  private final Plan plan;
  private final Settings settings;
  private final Chip chip;
  private final Findings.Builder found = new Findings.Builder();
  private final float[] firstWeights;

  private StdpStudy(Plan plan, Settings settings) {
    this.plan = plan;
    this.settings = settings;
    chip = Chips.load(settings.chip());
    SplittableRandom random = new SplittableRandom(settings.input().seed());
    Limit.ARRAY_VALUES.check((double) plan.maps * plan.kernel * plan.kernel);
    firstWeights = new float[plan.maps * plan.kernel * plan.kernel];
    IntStream.range(0, firstWeights.length)
        .forEach(i -> firstWeights[i] = (float) random.nextDouble(0.7, 0.9));
  }

  /** Shuffled within each label. */
  private List<Clip> clips(List<Source> inputs) {
    List<Clip> clips =
        Clip.read(
            inputs,
            new InputFormat(
                List.of(1, plan.height, plan.width),
                settings.steps(),
                settings.input(),
                null,
                false),
            plan.classes,
            found);
    for (String label : plan.classes) {
      long count = clips.stream().filter(clip -> clip.label().equals(label)).count();
      if (count < Math.max(4, plan.folds)) {
        throw new BadInputException(
            "the input has "
                + Words.count(count, "sample")
                + " labelled '"
                + label
                + "', and needs "
                + Math.max(4, plan.folds)
                + "; --classes names the labels");
      }
    }
    Collections.shuffle(clips, new Random(settings.input().seed()));
    clips.sort(Comparator.comparing(Clip::label));
    return clips;
  }

  public static Findings run(List<Source> inputs, Plan plan, Settings settings) {
    StdpStudy study = new StdpStudy(plan, settings);
    Findings.Builder found = study.found;
    List<Clip> clips = study.clips(inputs);
    List<Fold> folds = study.folds(clips, inputs);
    for (int first = 0; first < folds.size(); first += plan.folds) {
      study.report(folds.subList(first, first + plan.folds), clips);
    }
    found.assumptions.add(
        Words.count(clips.size(), "sample")
            + " in "
            + plan.folds
            + " folds; the interval is over samples, at the mean accuracy of the orders; costs are"
            + " per sample learnt");
    found.unpriced.addAll(study.chip.sheet().unpriced());
    found.unpriced.add("finding the winner, and telling the cores");
    found.trust.add(study.chip.sheet().trust());
    found.chart(
        "Accuracy in each order of the samples",
        Findings.Mark.BAR,
        "orders",
        "order",
        "accuracy",
        "neuron");
    found.chart(
        "Kernels learnt in the first fold and order",
        Findings.Mark.IMAGE,
        "kernels",
        "map",
        "weights",
        "neuron");
    return found.build("stdp");
  }

  private static List<Clip> part(List<Clip> clips, int parts, int part, boolean inside) {
    return IntStream.range(0, clips.size())
        .filter(i -> (i % parts == part) == inside)
        .mapToObj(clips::get)
        .toList();
  }

  private List<Fold> folds(List<Clip> clips, List<Source> inputs) {
    Fold[] folds = new Fold[KINDS.size() * plan.folds];
    if (settings.cluster() == null || inputs.stream().anyMatch(Source::isPipe)) {
      Arrays.setAll(folds, number -> fold(clips, number));
      return List.of(folds);
    }
    try (Crew crew = Crew.join(settings.cluster())) {
      new Dealing<>(
              crew,
              new FoldsTask(plan, settings.words(), inputs.stream().map(Source::toString).toList()),
              Stream.concat(settings.files().stream(), inputs.stream().flatMap(Source::files))
                  .toList(),
              Dealing.Portion.SINGLE,
              note -> {})
          .run(new Range(0, folds.length), 0, (range, fold) -> folds[(int) range.from()] = fold);
    }
    return List.of(folds);
  }

  private Fold fold(List<Clip> clips, int number) {
    List<Clip> training = part(clips, plan.folds, number % plan.folds, false);
    List<Clip> test = part(clips, plan.folds, number % plan.folds, true);
    StdpTrial best = search(KINDS.get(number / plan.folds), training);
    return new Fold(
        best,
        IntStream.range(0, plan.orders)
            .parallel()
            .mapToObj(order -> score(best, training, test, order))
            .toList());
  }

  /** The folds are those of one kind of neuron. */
  private void report(List<Fold> folds, List<Clip> clips) {
    CompetingModel.Kind kind = folds.get(0).best.kind();
    int[] right = new int[plan.orders];
    List<StdpLayer.Outcome> outcomes = new ArrayList<>();
    for (int fold = 0; fold < plan.folds; fold++) {
      StdpTrial best = folds.get(fold).best;
      Map<String, Object> row =
          found.row(
              "settings",
              "neuron",
              kind.name(),
              "fold",
              fold,
              "potentiation",
              best.rule().potentiation(),
              "threshold_share",
              best.rule().thresholdShare());
      row.put(
          "parameters",
          best.neuron().entrySet().stream()
              .map(own -> own.getKey() + String.format(Locale.ROOT, " %.3g", own.getValue()))
              .collect(Collectors.joining(", ")));
      List<Scored> orders = folds.get(fold).orders;
      Arrays.setAll(right, order -> right[order] + orders.get(order).right);
      orders.forEach(scored -> outcomes.add(scored.outcome));
      layer(best)
          .problems()
          .forEach(problem -> found.warnings.add(problem + "; the estimate is hypothetical"));
    }
    IntStream.range(0, plan.orders)
        .forEach(
            order ->
                found.row(
                    "orders",
                    "neuron",
                    kind.name(),
                    "order",
                    order,
                    "accuracy",
                    (double) right[order] / clips.size()));
    double mean = IntStream.of(right).average().orElseThrow();
    double learnt = (double) clips.size() * (plan.folds - 1) * plan.orders;
    Map<String, Object> row = found.row("neurons", "neuron", kind.name());
    Share.of(mean / clips.size(), clips.size()).into(row, "accuracy");
    row.put(
        "order_deviation",
        Math.sqrt(
                IntStream.of(right).mapToDouble(own -> (own - mean) * (own - mean)).sum()
                    / (plan.orders - 1))
            / clips.size());
    row.put(
        "weight_updates",
        outcomes.stream().mapToDouble(outcome -> (double) outcome.weightUpdates()).sum() / learnt);
    row.put(
        "learning_j", outcomes.stream().mapToDouble(StdpLayer.Outcome::learningJ).sum() / learnt);
    row.put("energy_j", outcomes.stream().mapToDouble(StdpLayer.Outcome::energyJ).sum() / learnt);
    IntStream.range(0, plan.maps)
        .forEach(
            map ->
                found.row(
                    "kernels",
                    "neuron",
                    kind.name(),
                    "map",
                    map,
                    "weights",
                    outcomes.get(0).weights().get(map)));
  }

  /** Learns two thirds of the training samples with each setting, and scores it on the rest. */
  private StdpTrial search(CompetingModel.Kind kind, List<Clip> training) {
    SplittableRandom random = new SplittableRandom(settings.input().seed());
    return Stream.generate(() -> StdpTrial.draw(kind, random))
        .limit(plan.trials)
        .toList()
        .parallelStream()
        .map(
            trial ->
                Map.entry(
                    trial,
                    score(trial, part(training, 3, 0, false), part(training, 3, 0, true), -1)
                        .right))
        .max(Map.Entry.comparingByValue())
        .orElseThrow()
        .getKey();
  }

  private StdpLayer layer(StdpTrial trial) {
    return new StdpLayer(
        new CompetingModel(trial.kind(), trial.neuron(), plan.maps),
        plan.maps,
        plan.kernel,
        plan.height,
        plan.width,
        chip);
  }

  private Scored score(StdpTrial trial, List<Clip> training, List<Clip> test, int order) {
    List<Clip> shuffled = new ArrayList<>(training);
    Collections.shuffle(shuffled, new Random(settings.input().seed() + order));
    StdpLayer.Outcome outcome =
        layer(trial)
            .run(
                trial.rule(),
                firstWeights,
                Stream.concat(shuffled.stream(), test.stream()).map(Clip::sample).toList(),
                shuffled.size(),
                plan.retune,
                settings.threads());
    return new Scored(StdpTrial.right(shuffled, test, outcome.winners()), outcome);
  }

  /** Writes the kernels of its findings as an .npz, with [map, row, column] for each neuron. */
  public static void saveKernels(Findings findings, Plan plan, OutputStream out)
      throws IOException {
    ZipOutputStream zip = new ZipOutputStream(out);
    for (CompetingModel.Kind kind : KINDS) {
      NpyWriter array =
          NpyWriter.entry(zip, kind.name(), NpyWriter.Type.F4, plan.maps, plan.kernel, plan.kernel);
      for (Map<String, Object> row : requireNonNull(findings.tables().get("kernels"))) {
        for (Object weight :
            kind.name().equals(row.get("neuron"))
                ? (List<?>) requireNonNull(row.get("weights"))
                : List.of()) {
          array.add((Float) weight);
        }
      }
      array.flush();
    }
    NpyWriter format = NpyWriter.entry(zip, "format", NpyWriter.Type.I8);
    format.add(1);
    format.flush();
    zip.finish();
  }
}
