package spikejoule.importer;

import java.util.List;
import java.util.Map;
import spikejoule.network.Network;

/**
 * A model file, read.
 *
 * @param settings the choices that it was read with, by their names in a result's settings
 * @param unsaid what the file does not state, and what was assumed for it
 */
public record Model(
    Network network, Map<String, Object> settings, List<String> unsaid, List<String> warnings) {}
