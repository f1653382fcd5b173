package spikejoule.chip;

/** A neuromorphic chip. */
public record Chip(
    String name,
    Mesh mesh,
    CoreLimits limits,
    ChipLimits overall,
    Abilities abilities,
    Prices prices,
    Catalog catalog,
    Datasheet sheet) {}
