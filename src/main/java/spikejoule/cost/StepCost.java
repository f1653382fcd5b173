package spikejoule.cost;

/**
 * What one of the chip's steps cost.
 *
 * @param sample counts from 0, as does {@code step}
 * @param poweredSeconds its time, or at real-time pace its bin and any growth of the backlog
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
