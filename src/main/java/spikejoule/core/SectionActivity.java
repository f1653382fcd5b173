package spikejoule.core;

import java.util.List;
import spikejoule.spike.Packet;

/**
 * What one section did in one window. The arrays must not be written. Those that are kept for each
 * slice have step t of the section's slice s at {@code t * slices + s}.
 *
 * @param updated for each slice, how many neurons were updated
 * @param visited for each slice, how many neurons an input-driven core visited
 * @param marks by step, a bit for each neuron that was updated, slice after slice; empty unless the
 *     mesh is scheduled
 * @param voltages by step, each neuron's voltage; empty unless the section is probed
 * @param drives for each slice, the sum of the squared inputs; empty unless the section is probed
 * @param changed NeuroBench's count of membrane updates
 * @param overflows how often a neuron's state wrapped or was clamped
 * @param reachedFloor whether a voltage has been at its floor, in this window or before
 * @param readOuts what {@link SectionReadout#take} gave; empty unless the section is part of the
 *     output
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record SectionActivity(
    int section,
    long window,
    Packet spikes,
    int[] updated,
    int[] visited,
    long[][] marks,
    double[][] voltages,
    double[] drives,
    long changed,
    long overflows,
    boolean reachedFloor,
    VisitEstimate visitEstimate,
    List<double[]> readOuts) {}
