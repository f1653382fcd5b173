package spikejoule.cost;

/**
 * What one of the chip's steps cost.
 *
 * @param sample counts from 0, as does {@code step}
 */
public record StepCost(
    long sample, long step, long inputSpikes, Account account, double staticJoules, Time time) {}
