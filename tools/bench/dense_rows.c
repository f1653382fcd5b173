/* The work of DenseRowBenchmark as a plain C loop. Prints synaptic operations a second. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { SOURCES = 256, NEURONS = 512, SPIKES = 64 * 30, ROUNDS = 40000 };

static float rows[SOURCES][NEURONS], sums[NEURONS];
static int addresses[SPIKES];

/* Not inlined, so that each spike is added on its own, as it arrives. */
__attribute__((noinline)) static void add(float *restrict to, const float *restrict row) {
  for (int i = 0; i < NEURONS; i++) to[i] += row[i];
}

int main(void) {
  for (int source = 0; source < SOURCES; source++)
    for (int i = 0; i < NEURONS; i++) rows[source][i] = (float)rand() / RAND_MAX - 0.5f;
  for (int spike = 0; spike < SPIKES; spike++) addresses[spike] = rand() % SOURCES;

  clock_t start = clock();
  for (int round = 0; round < ROUNDS; round++)
    for (int spike = 0; spike < SPIKES; spike++) add(sums, rows[addresses[spike]]);
  double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;

  printf("%g %g\n", (double)ROUNDS * SPIKES * NEURONS / seconds, sums[0]);
  return 0;
}
