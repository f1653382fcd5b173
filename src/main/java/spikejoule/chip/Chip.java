package spikejoule.chip;

import java.util.List;

/**
 * A neuromorphic chip.
 *
 * @param unpriced costs that every run has and that the chip's data leaves out
 * @param trust one line on how far its estimates can be relied on
 */
public record Chip(
    String name,
    Mesh mesh,
    CoreLimits limits,
    Prices prices,
    Catalog catalog,
    List<String> unpriced,
    String trust) {}
