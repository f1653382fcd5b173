package spikejoule.chip;

/** A neuromorphic chip. */
public record Chip(
    String name,
    Mesh mesh,
    CoreLimits limits,
    ChipLimits overall,
    Capabilities capabilities,
    Prices prices,
    HardwareUnits hardwareUnits,
    Datasheet sheet) {}
