/**
 * A graph of named nodes, as NIR has it. NIR files, Lava's netx files, our own files and the Java
 * API all make one, and one compiler turns it into a network.
 */
package spikejoule.importer.graph;
