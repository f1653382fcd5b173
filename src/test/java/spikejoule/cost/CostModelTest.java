package spikejoule.cost;

import static org.assertj.core.api.Assertions.assertThat;
import static spikejoule.cost.SmallChip.conv;
import static spikejoule.cost.SmallChip.dense;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spikejoule.chip.Price;
import spikejoule.chip.UpdateMode;
import spikejoule.cost.LinkTraffic.Link;
import spikejoule.neuron.Leak;

/** Energies worked by hand from the prices of {@link SmallChip}. */
class CostModelTest {
  /** Two steps, in which layer 0 has four updates and one spike. */
  private static EventCounts twoSteps(CostModel model) {
    EventCounts counts = new EventCounts(model.wiring());
    counts.steps = 2;
    counts.updates[0] = 4;
    counts.spikes[0] = 1;
    counts.routeSpikes[1] = 1;
    return counts;
  }

  // The clock visits 3 neurons twice: 6 x 1 + 4 x (10 + leak) + 100.
  // Input visits only the 4 updated: 4 x (1 + 10 + leak + 200 + 400 if it leaks) + 100.
  // An event's update has a price of its own: 4 x 7 + 100.
  @ParameterizedTest
  @CsvSource({
    "CLOCK, NONE, 6, 146",
    "CLOCK, LINEAR, 6, 4146",
    "CLOCK, EXPONENTIAL, 6, 8146",
    "CLOCK, TWO_STATE, 6, 16146",
    "CLOCK, OTHER, 6, 146",
    "INPUT, NONE, 4, 944",
    "INPUT, LINEAR, 4, 6544",
    "INPUT, OTHER, 4, 2544",
    "EVENT, NONE, 4, 128"
  })
  void shouldChargeNeuronsByModeAndLeak(UpdateMode mode, Leak leak, int visits, double joules) {
    SmallChip chip =
        new SmallChip()
            .price(Price.LEAK_LINEAR, 1000, 0)
            .price(Price.LEAK_EXPONENTIAL, 2000, 0)
            .price(Price.LEAK_TWO_STATE, 4000, 0)
            .price(Price.WAKE, 200, 0)
            .price(Price.CATCH_UP, 400, 0)
            .price(Price.EVENT_UPDATE, 7, 0);
    chip.mode = mode;
    chip.leak = leak;
    CostModel model = chip.layer(0, 3).costModel();

    assertThat(model.total(twoSteps(model)))
        .isEqualTo(new CostBreakdown(visits, 4, 1, 0, 0, 0, joules, 0, 0));
  }

  @Test
  void shouldSendOneMessageToACoreAndChargeTheReceiver() {
    CostModel model =
        new SmallChip()
            .layer(0, 3, dense(2, 1, 5), conv(2, 2, 4))
            .layer(2, 5)
            .layer(2, 4)
            .costModel();
    EventCounts counts = twoSteps(model);

    // Layer 1 pays for 2 x 5 visits, 5 x 3 in synapses, and the message: 20 + 30 + a hop east, 5.
    // Layer 2 shares the message, and pays for 2 x 4 visits and 4 x 2 in synapses.
    CostBreakdown sender = new CostBreakdown(6, 4, 1, 0, 0, 0, 146, 0, 0);
    assertThat(model.byLayer(counts))
        .containsExactly(
            sender,
            new CostBreakdown(10, 0, 0, 5, 1, 1, 10, 15, 55),
            new CostBreakdown(8, 0, 0, 4, 0, 0, 8, 8, 0));
    assertThat(model.byCore(counts))
        .containsExactly(sender, new CostBreakdown(18, 0, 0, 9, 1, 1, 18, 23, 55));
    assertThat(model.total(counts).joules()).isEqualTo(146 + 18 + 23 + 55);
  }

  // A message costs 20 + 30, its hops at 5 east, 6 west, 7 north and 8 south, and 900 between
  // chips.
  @ParameterizedTest
  @CsvSource({
    "0, 0, 0, 50",
    "0, 2, 1, 55",
    "2, 0, 1, 56",
    "0, 1, 1, 57",
    "1, 0, 1, 58",
    "0, 3, 2, 62",
    "0, 7, 4, 972",
    "7, 0, 4, 976"
  })
  void shouldChargeEachHopByItsDirection(int from, int to, int hops, double joules) {
    CostModel model =
        new SmallChip()
            .price(Price.CHIP_LINK, 900, 0)
            .layer(from, 1, dense(to, 1, 1))
            .layer(to, 1)
            .costModel();

    assertThat(model.spike(1)).isEqualTo(new CostBreakdown(0, 0, 0, 1, 1, hops, 0, 3, joules));
  }

  @Test
  void shouldRouteInputFromTileZeroAlongXAndThenY() {
    CostModel model =
        new SmallChip(dense(2, 0, 1), dense(3, 1, 1)).layer(2, 1).layer(3, 1).costModel();
    EventCounts counts = new EventCounts(model.wiring());
    counts.routeSpikes[0] = 3;

    // Each of 3 spikes sends 50 + 5 to core 2, and 50 + 5 + 7 to core 3 by way of core 2's tile.
    assertThat(model.total(counts)).isEqualTo(new CostBreakdown(0, 0, 0, 6, 6, 9, 0, 18, 351));
    assertThat(LinkTraffic.of(model, counts))
        .containsExactly(Map.entry(new Link(0, 0, 1, 0), 6L), Map.entry(new Link(1, 0, 1, 1), 3L));
  }

  @Test
  void shouldAddADendritesPriceToEachSynapse() {
    CostModel model =
        new SmallChip(new Wiring.Delivery(0, 0, "dense", "slow", 5)).layer(0, 5).costModel();

    assertThat(model.spike(0).synapseJoules()).isEqualTo(5 * (3 + 4));
  }

  @Test
  void shouldReplacePricesAtTheInputAndTheOutput() {
    SmallChip chip =
        new SmallChip(dense(0, 0, 2))
            .price(Price.SYNAPSE_FROM_INPUT, 11, 0)
            .price(Price.SYNAPSE_TO_OUTPUT, 13, 0)
            .price(Price.OUTPUT_VISIT, 17, 0);
    chip.outputLayer = 2;
    CostModel model =
        chip.layer(0, 2, dense(0, 1, 2)).layer(0, 2, dense(0, 2, 2)).layer(0, 2).costModel();

    assertThat(model.spike(0).synapseJoules()).isEqualTo(2 * 11);
    assertThat(model.spike(1).synapseJoules()).isEqualTo(2 * 3);
    assertThat(model.spike(2).synapseJoules()).isEqualTo(2 * 13);
    // Two neurons are visited twice in each layer, and layer 0 adds 4 x 10 + 100.
    assertThat(model.byLayer(twoSteps(model)))
        .extracting(CostBreakdown::neuronJoules)
        .containsExactly(144.0, 4.0, 68.0);
  }

  @Test
  void shouldChargeStaticPowerForEachChipInUse() {
    // 2 W for 5 s. Core 3 is the last on the first chip.
    assertThat(new SmallChip().layer(0, 1).layer(3, 1).costModel().staticJoules(5)).isEqualTo(10);
    assertThat(new SmallChip().layer(0, 1).layer(4, 1).costModel().staticJoules(5)).isEqualTo(20);
  }

  @Test
  void shouldNameOnlyTheMissingPricesThatTheNetworkNeeds() {
    SmallChip chip = new SmallChip().layer(0, 1);
    assertThat(chip.costModel().unpriced()).isEmpty();

    chip.mode = UpdateMode.INPUT;
    assertThat(chip.costModel().unpriced()).containsExactly("finding the neurons to visit");

    chip.leak = Leak.LINEAR;
    assertThat(chip.layer(4, 1).layer(5, 1).costModel().unpriced())
        .containsExactly(
            "links between chips, beyond a hop's price",
            "what a leak adds to an update",
            "finding the neurons to visit",
            "a leaky neuron's time stamp and catch-up");

    chip.price(Price.CHIP_LINK, 0, 0).price(Price.LEAK_LINEAR, 0, 0);
    assertThat(chip.price(Price.WAKE, 0, 0).price(Price.CATCH_UP, 0, 0).costModel().unpriced())
        .isEmpty();

    chip.leak = Leak.OTHER;
    assertThat(chip.layer(6, 1).costModel().unpriced())
        .containsExactly("what a leak adds to an update");
  }
}
