/**
 * Turns a graph of named nodes, as NIR defines it, into a network. NIR files, Lava's netx files,
 * our own network files and the Java API all produce such a graph.
 */
package spikejoule.importer.graph;
