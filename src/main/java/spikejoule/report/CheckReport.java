package spikejoule.report;

import java.util.List;
import spikejoule.run.LayerCheck;

/**
 * What the {@code check} command writes.
 *
 * @param output the name of the array of outputs, which lies beside the JSON
 */
public record CheckReport(List<LayerCheck.Layer> layers, String output) {}
