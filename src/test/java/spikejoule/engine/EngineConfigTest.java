package spikejoule.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.Map;
import org.junit.jupiter.api.Test;

class EngineConfigTest {
  @Test
  void shouldDifferFromAkkasDefaultsOnlyWhereItMeansTo() {
    Config defaults = ConfigFactory.defaultReference();

    assertThat(EngineConfig.stated().entrySet())
        .filteredOn(setting -> !setting.getValue().equals(defaults.getValue(setting.getKey())))
        .extracting(Map.Entry::getKey)
        .containsExactlyInAnyOrder(
            "akka.daemonic",
            "akka.jvm-exit-on-fatal-error",
            "akka.jvm-shutdown-hooks",
            "akka.coordinated-shutdown.run-by-actor-system-terminate",
            "akka.coordinated-shutdown.terminate-actor-system",
            "akka.loglevel",
            "akka.stdout-loglevel",
            "akka.log-dead-letters",
            "akka.use-slf4j",
            "akka.java-flight-recorder.enabled",
            "akka.library-extensions",
            "akka.actor.typed.library-extensions",
            "akka.scheduler.tick-duration",
            "akka.actor.default-dispatcher.throughput");
  }
}
