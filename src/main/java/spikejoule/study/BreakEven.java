package spikejoule.study;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The input rate at which clock-driven and input-driven processing take the same energy. If there
 * is none, the figures are NaN and {@code note} says why.
 *
 * @param speed how many times as fast as it was recorded the input then plays
 * @param visitedShare of the neurons, in a step of the input-driven run
 */
public record BreakEven(
    Map<String, String> options,
    double speed,
    double inputSpikesPerStep,
    double inputSpikesPerS,
    double visitedShare,
    @Nullable String note) {}
