package spikejoule.chip;

/** A neuromorphic chip. */
public record Chip(
    String name,
    Mesh mesh,
    CoreLimits limits,
    ChipLimits overall,
    Capabilities abilities,
    Prices prices,
    HardwareUnits catalog,
    Datasheet sheet) {}
