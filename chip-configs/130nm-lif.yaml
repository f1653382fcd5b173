format: 1
name: 130nm-lif
extends: 130nm-if
summary: the same accelerator, with an exponential leak
trust: >-
  synthesised and never built; the power is Table III's, for its own 784-100-10 network; latency is
  the time from one sample to the next

neuron_models: {value: [linear, DivisorLIF], source: liu, grade: primary}
leaks:         {value: [exponential], source: liu, grade: primary}

all_in:
  power: {value: 17.47 mW, source: liu, grade: primary}

silicon:
  area: {value: 13.66 mm2, source: liu, grade: primary}
