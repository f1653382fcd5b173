package spikejoule.run.result;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spikejoule.Result;
import spikejoule.importer.Model;
import spikejoule.mapping.MappingOptions;
import spikejoule.run.Deployment;
import spikejoule.run.PreparedModel;
import spikejoule.run.RetuningOptions;
import spikejoule.run.Settings;
import spikejoule.support.Words;
import spikejoule.trace.Binning;
import spikejoule.trace.InputOptions;
import spikejoule.trace.InputSource;

/** What a pass over the samples found at any price, and the results that are made of it. */
public record ResultBuilder(
    List<InputSource> inputs,
    @Nullable Long steps,
    List<String> warnings,
    List<String> assumptions,
    Result.@Nullable Quantisation quantisation,
    Result.@Nullable Replay windows,
    double seconds) {
  public Result result(Model model, PreparedModel prepared, PricedRun priced, double loadSeconds) {
    Deployment deployment = prepared.deployment;
    Settings settings = deployment.settings;
    Set<String> warnings = new LinkedHashSet<>(prepared.warnings());
    warnings.addAll(this.warnings);
    warnings.addAll(priced.warnings());
    Adviser adviser = new Adviser(deployment, priced);
    warnings.addAll(adviser.warnings());
    Double accuracy = Accuracy.of(priced.inferences, warnings::add);
    return new Result(
        resolved(model, deployment),
        priced.inferences.size(),
        priced.steps(),
        accuracy,
        List.copyOf(warnings),
        Stream.of(model.unsaid(), assumptions, Caveats.assumptions(deployment, settings))
            .flatMap(List::stream)
            .toList(),
        Caveats.unpriced(deployment, priced.counts),
        deployment.costModel.chip().sheet().trust(),
        adviser.advice(
            prepared.estimate != null || settings.mapping().file() != null,
            settings.paceSeconds() > 0),
        priced.layers(),
        priced.cores(),
        priced.links(),
        priced.totals(),
        priced.operations(),
        priced.neurobench(),
        priced.energy(),
        priced.latency(),
        new Result.Fit(
            deployment.costModel.chips(),
            deployment.costModel.wiring().cores().length,
            deployment.problems.isEmpty(),
            deployment.problems),
        quantisation,
        settings.paceSeconds() == 0 ? null : priced.realtime(),
        windows,
        new Result.Host(loadSeconds, seconds),
        priced.inferences);
  }

  /** Threads and clusters are left out, because they change nothing in a result. */
  private Map<String, Object> resolved(Model model, Deployment deployment) {
    Settings settings = deployment.settings;
    Map<String, Object> resolved = new LinkedHashMap<>();
    resolved.put("model", deployment.spec.model());
    resolved.put("inputs", inputs.stream().map(InputSource::toString).toList());
    resolved.put("chip", deployment.costModel.chip().name());
    resolved.putAll(model.settings());
    InputOptions input = settings.input();
    resolved.put(
        "bin_s",
        input.binning().mode() == Binning.Mode.BIN ? input.binning().amount() / 1e6 : null);
    resolved.put("encode", input.encoding() == null ? null : Words.of(input.encoding()));
    Stream.of(InputOptions.KEYS, RetuningOptions.KEYS, MappingOptions.KEYS)
        .flatMap(List::stream)
        .filter(settings.words()::containsKey)
        .forEach(key -> resolved.put(key, settings.words().get(key)));
    resolved.put("steps", steps);
    resolved.put("timing", Words.of(deployment.network.timing()));
    resolved.put("precision", Words.of(settings.precision()));
    resolved.put("mode", Words.of(deployment.costModel.mode()));
    resolved.put("latency", Words.of(settings.latency()));
    resolved.put("pace", Words.of(settings.pace()));
    resolved.put("readout", Words.of(deployment.readout));
    resolved.put("strict", settings.strict());
    resolved.put("seed", input.seed());
    return resolved;
  }
}
