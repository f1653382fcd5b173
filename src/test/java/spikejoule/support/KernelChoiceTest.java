package spikejoule.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

class KernelChoiceTest {
  private static final String PROPERTY = "spikejoule.simd";

  interface Kernel {
    void run();
  }

  /** Stands for a compiled vector kernel. */
  public static final class Quick implements Kernel {
    @Override
    public void run() {}
  }

  private static final Kernel SLOW = () -> LockSupport.parkNanos(100_000);

  private final AtomicInteger exercises = new AtomicInteger();

  private KernelChoice<Kernel> choice(String forced) {
    String before = System.setProperty(PROPERTY, forced);
    try {
      KernelChoice<Kernel> choice =
          new KernelChoice<>(
              Kernel.class,
              "KernelChoiceTest$Quick",
              SLOW,
              () -> {
                exercises.incrementAndGet();
                return Kernel::run;
              });
      Assumptions.assumeTrue(choice.vector() != null, "this JVM has no Vector API");
      return choice;
    } finally {
      System.setProperty(PROPERTY, Objects.requireNonNullElse(before, ""));
    }
  }

  @Test
  void shouldMoveToTheFasterKernelOnlyAfterMuchWork() {
    KernelChoice<Kernel> choice = choice("");

    assertThat(choice.kernel(1_000_000)).isSameAs(SLOW);
    assertThat(exercises).hasValue(0);
    await().until(() -> choice.kernel(1_000_000_000) instanceof Quick);
    assertThat(exercises).hasValue(1);
  }

  @Test
  void shouldKeepTheKernelThatThePropertyNames() {
    assertThat(choice("true").kernel(0)).isInstanceOf(Quick.class);
    assertThat(choice("false").kernel(Long.MAX_VALUE)).isSameAs(SLOW);
    assertThat(exercises).hasValue(0);
  }
}
