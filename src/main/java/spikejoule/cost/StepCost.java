package spikejoule.cost;

/**
 * The events, energy and time of one of the chip's steps.
 *
 * @param sample counts from 0, as does {@code step}
 * @param poweredSeconds the step's time, or at real-time pace its bin and any growth of the backlog
 */
public record StepCost(
    long sample,
    long step,
    long inputSpikes,
    CostBreakdown breakdown,
    double staticJoules,
    TimeBreakdown time,
    double poweredSeconds,
    StepDetail detail) {}
