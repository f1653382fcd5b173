package spikejoule;

import java.nio.file.Path;

/** The signatures of release 0.1. */
public final class Simulation {
  private Simulation() {}

  public static Simulation of(Path model) {
    throw new UnsupportedOperationException();
  }

  public static Simulation of(Graph graph) {
    throw new UnsupportedOperationException();
  }

  public Simulation chip(String chip) {
    throw new UnsupportedOperationException();
  }

  public Simulation like(String like) {
    throw new UnsupportedOperationException();
  }

  public Simulation dt(double dt) {
    throw new UnsupportedOperationException();
  }

  public Simulation reset(String reset) {
    throw new UnsupportedOperationException();
  }

  public Simulation subtraction(String subtraction) {
    throw new UnsupportedOperationException();
  }

  public Simulation fire(String fire) {
    throw new UnsupportedOperationException();
  }

  public Simulation multiSpike(boolean multiSpike) {
    throw new UnsupportedOperationException();
  }

  public Simulation floor(double floor) {
    throw new UnsupportedOperationException();
  }

  public Simulation timing(String timing) {
    throw new UnsupportedOperationException();
  }

  public Simulation precision(String precision) {
    throw new UnsupportedOperationException();
  }

  public Simulation mode(String mode) {
    throw new UnsupportedOperationException();
  }

  public Simulation objective(String objective) {
    throw new UnsupportedOperationException();
  }

  public Simulation latency(String latency) {
    throw new UnsupportedOperationException();
  }

  public Simulation readout(String readout) {
    throw new UnsupportedOperationException();
  }

  public Simulation bin(String bin) {
    throw new UnsupportedOperationException();
  }

  public Simulation encode(String encode) {
    throw new UnsupportedOperationException();
  }

  public Simulation steps(long steps) {
    throw new UnsupportedOperationException();
  }

  public Simulation strict(boolean strict) {
    throw new UnsupportedOperationException();
  }

  public Simulation threads(int threads) {
    throw new UnsupportedOperationException();
  }

  public Simulation seed(long seed) {
    throw new UnsupportedOperationException();
  }

  public Simulation option(String name, Object value) {
    throw new UnsupportedOperationException();
  }

  public Result run(Path... inputs) {
    throw new UnsupportedOperationException();
  }

  public Result run(double[][] input) {
    throw new UnsupportedOperationException();
  }
}
