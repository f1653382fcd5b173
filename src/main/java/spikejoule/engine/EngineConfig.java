package spikejoule.engine;

import akka.Version;
import akka.actor.BootstrapSetup;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Map;

/**
 * The settings of the engine's actor system, which all stand in {@code engine.conf}. Akka would
 * otherwise parse the {@code reference.conf} of each of its modules, thousands of lines that are
 * mostly about clusters.
 */
final class EngineConfig {
  private static final ClassLoader LOADER = EngineConfig.class.getClassLoader();
  private static final String POOL = "akka.actor.default-dispatcher.fork-join-executor.";

  private EngineConfig() {}

  static BootstrapSetup setup(int threads) {
    Config chosen =
        ConfigFactory.parseMap(
            Map.of(
                "akka.version",
                Version.current(),
                POOL + "parallelism-min",
                threads,
                POOL + "parallelism-max",
                threads));
    return BootstrapSetup.create(chosen.withFallback(stated()))
        .withClassloader(
            // Akka reads whatever reference.conf its loader lists, even if given all settings.
            new ClassLoader(LOADER) {
              @Override
              public Enumeration<URL> getResources(String name) {
                return Collections.emptyEnumeration();
              }
            });
  }

  static Config stated() {
    return ConfigFactory.parseResources(LOADER, "spikejoule/engine.conf");
  }
}
