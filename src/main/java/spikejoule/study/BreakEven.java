package spikejoule.study;

import org.jspecify.annotations.Nullable;
import spikejoule.option.OptionTexts;

/**
 * The input rate at which clock-driven and input-driven processing take the same energy. If there
 * is none, the figures are NaN and {@code note} says why.
 *
 * @param speed how many times as fast as it was recorded the input then plays
 * @param visitedShare of the neurons, in a step of the input-driven run
 */
public record BreakEven(
    OptionTexts options,
    double speed,
    double inputSpikesPerStep,
    double inputSpikesPerS,
    double visitedShare,
    @Nullable String note) {}
