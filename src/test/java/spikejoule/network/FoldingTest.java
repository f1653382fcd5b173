package spikejoule.network;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import spikejoule.network.Convolution.Axis;

/** Each way of folding against the product written out, and what each leaves shared. */
class FoldingTest {
  private static final int CHANNELS = 4;
  private static final Shape IMAGE = Shape.of(CHANNELS, 3, 3);
  private static final int SIZE = IMAGE.size();
  private static final int DELAYS = 5;

  /** A padded 3 by 3 convolution from an image to one of the same shape. */
  private static Synapses convolution(int groups) {
    Axis axis = new Axis(3, 3, 1, 1, 1, 1);
    return new Convolution(CHANNELS, CHANNELS, groups, axis, axis)
        .synapses((out, in, row, column) -> 1 + out + 4 * (in + 4 * (row + 3 * column)));
  }

  private static List<Synapses> maps(SplittableRandom random) {
    EdgeList copies = new EdgeList(SIZE, SIZE);
    IntStream.range(0, SIZE)
        .forEach(i -> copies.add(random.nextInt(SIZE), i, random.nextInt(3), random.nextInt(3)));
    return List.of(
        convolution(1),
        convolution(2),
        convolution(CHANNELS),
        LinearMaps.dense(SIZE, SIZE, (target, source) -> random.nextInt(-3, 4)),
        LinearMaps.denseView(SIZE, SIZE, (target, source) -> target * source % 5),
        LinearMaps.none(SIZE, SIZE),
        LinearMaps.reshape(IMAGE, IMAGE),
        LinearMaps.reshape(IMAGE, Shape.of(SIZE)),
        LinearMaps.selection(SIZE, SIZE, i -> i % CHANNELS < 2 ? i + 2 : -1),
        LinearMaps.oneToOne(SIZE, SIZE, i -> i, i -> 3, i -> 2),
        LinearMaps.oneToOne(SIZE, SIZE, i -> i, i -> 1 + i % CHANNELS, i -> 0),
        LinearMaps.oneToOne(
            SIZE, SIZE, i -> random.nextInt(-1, SIZE), i -> random.nextInt(9), i -> i % 3),
        copies.build(Synapses.Kind.SPARSE).widened(false));
  }

  static IntStream seeds() {
    return IntStream.range(0, 3);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void shouldGiveTheProductOfAnyTwoMaps(int seed) {
    List<Synapses> maps = maps(new SplittableRandom(seed));
    for (Synapses first : maps) {
      for (Synapses second : maps) {
        Synapses folded = Folding.fold(first, second, IMAGE);
        for (int source = 0; source < SIZE; source++) {
          double[][] expected = new double[DELAYS][SIZE];
          first.forEach(
              source,
              (middle, gain, lag) ->
                  second.forEach(
                      middle,
                      (target, weight, delay) -> expected[lag + delay][target] += gain * weight));
          double[][] actual = new double[DELAYS][SIZE];
          folded.forEach(source, (target, weight, delay) -> actual[delay][target] += weight);
          assertThat(actual)
              .as("maps %s and %s", maps.indexOf(first), maps.indexOf(second))
              .isDeepEqualTo(expected);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void shouldCopyAndCountTheWeightsOfAProductAsItGivesThemOneByOne(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Synapses> maps = maps(random);
    for (Synapses first : maps) {
      for (Synapses second : maps) {
        Synapses folded = Folding.fold(first, second, IMAGE);
        int[] nonZeros = new int[SIZE];
        IntStream.range(0, SIZE)
            .forEach(
                source ->
                    folded.forEach(
                        source,
                        (target, weight, delay) -> nonZeros[source] += weight == 0 ? 0 : 1));
        WeightRows rows = folded.rows();
        int[] columns =
            IntStream.range(0, rows.width()).filter(i -> random.nextInt(4) > 0).toArray();
        float[][] weights = new float[rows.count()][columns.length];
        for (int row = 0; row < rows.count(); row++) {
          for (int i = 0; i < columns.length; i++) {
            weights[row][i] = rows.at(row, columns[i]);
          }
        }

        assertThat(NonZeroWeights.of(folded)).isEqualTo(nonZeros);
        assertThat(rows.columns(columns)).isDeepEqualTo(weights);
      }
    }
  }

  @Test
  void shouldDropUnusedRowsUnderAnEdgeThatChangesNothing() {
    TargetRuns runs = new TargetRuns.Builder().add(0, 0, 2, 0).endGroup().build();
    Synapses lastRow =
        new Synapses(
            Synapses.Kind.CONV,
            2,
            new int[] {0},
            new int[] {1},
            new float[][] {{1, 2}, {3, 4}},
            runs);
    Synapses folded =
        Folding.fold(LinearMaps.reshape(Shape.of(1), Shape.of(1)), lastRow, Shape.of(2));

    assertThat(folded.weights().toArray()).containsExactly(3, 4);
  }

  @Test
  void shouldKeepAKernelAndItsRunsUnderGainsAndDelays() {
    Synapses kernel = convolution(1);
    for (Synapses each :
        List.of(
            LinearMaps.oneToOne(SIZE, SIZE, i -> i, i -> 3, i -> 2),
            LinearMaps.oneToOne(SIZE, SIZE, i -> i, i -> 1 + i % CHANNELS, i -> 0),
            LinearMaps.reshape(IMAGE, IMAGE.reshapedAs(Shape.of(SIZE))))) {
      assertThat(List.of(Folding.fold(each, kernel, IMAGE), Folding.fold(kernel, each, IMAGE)))
          .allSatisfy(
              folded -> {
                assertThat(folded.kind()).isEqualTo(Synapses.Kind.CONV);
                assertThat(folded.stored()).isEqualTo(CHANNELS * CHANNELS * 9);
                assertThat(folded.runs().count()).isEqualTo(kernel.runs().count());
              });
    }
  }

  @Test
  void shouldStoreOnlyItsOwnChannelsOfAKernelForAPartOfAConcatenation() {
    Synapses part = LinearMaps.selection(SIZE / 2, SIZE, i -> i / 2 * CHANNELS + i % 2);
    assertThat(Folding.fold(part, convolution(1), IMAGE).stored()).isEqualTo(2 * CHANNELS * 9);
  }

  @Test
  void shouldKeepAMatrixInOneRunWhenItsOutputsAreReordered() {
    Synapses matrix = LinearMaps.dense(SIZE, 2, (target, source) -> target + source);
    Synapses reordering = LinearMaps.reshape(Shape.of(SIZE), IMAGE);
    assertThat(Folding.fold(matrix, reordering, IMAGE).runs().count()).isOne();
  }
}
