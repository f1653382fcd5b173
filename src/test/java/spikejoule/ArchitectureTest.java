package spikejoule;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClass.Predicates;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the arrows between the packages that docs/architecture.md draws. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("spikejoule");

  @ParameterizedTest
  @CsvSource({
    "support,",
    "neuron,",
    "trace,",
    "chip,",
    "network, neuron",
    "cost, chip",
    "mapping, neuron network chip cost",
    "importer, neuron network trace chip cost mapping",
    "core, neuron network trace chip cost mapping",
    "engine, neuron network trace chip cost mapping core",
    "cluster, neuron network trace mapping core engine",
    "study, root neuron network trace chip cost mapping importer cluster",
    "report, root neuron network trace chip cost mapping importer study",
    "cli, root neuron network trace chip cost mapping importer cluster study report"
  })
  void shouldUseOnlyWhatComesBeforeIt(String user, String used) {
    String[] allowed =
        Stream.of((user + " support " + Objects.requireNonNullElse(used, "support")).split(" ", -1))
            .map(name -> name.equals("root") ? "spikejoule" : "spikejoule." + name + "..")
            .toArray(String[]::new);

    classes()
        .that()
        .resideInAPackage("spikejoule." + user + "..")
        .should()
        .onlyDependOnClassesThat(
            Predicates.resideInAnyPackage(allowed)
                .or(Predicates.resideOutsideOfPackage("spikejoule..")))
        .check(PRODUCT);
  }

  @Test
  void shouldKeepAkkaInTheEngine() {
    noClasses()
        .that()
        .resideOutsideOfPackage("spikejoule.engine..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("akka..")
        .check(PRODUCT);
  }
}
