package spikejoule.chip;

import spikejoule.support.Limit;

/**
 * A chip's grid of tiles. Core numbers fill a tile, then a column of tiles, then the chip. Further
 * chips continue the grid eastwards.
 *
 * @param tiles the number on one chip, which need not fill the grid
 * @param linkBuffer how many messages a link holds before its sender must wait
 */
public record Mesh(int width, int height, int tiles, int coresPerTile, int linkBuffer) {
  public Mesh {
    Limit.CORES.check((double) width * height * coresPerTile);
  }

  public int cores() {
    return tiles * coresPerTile;
  }

  /** False for a chip whose file sets no number of cores. */
  public boolean bounded() {
    return cores() < Limit.CORES.most();
  }

  public int chip(int core) {
    return core / cores();
  }

  public int tile(int core) {
    return core / coresPerTile;
  }

  /** A core as SANA-FE writes it: its tile, a dot, and its place in the tile. */
  public String address(int core) {
    return tile(core) + "." + core % coresPerTile;
  }

  public int x(int core) {
    return tile(core) / height;
  }

  public int y(int core) {
    return tile(core) % height;
  }
}
