format: 1
name: 130nm-llif
extends: 130nm-if
summary: the same accelerator, with a linear leak
trust: >-
  synthesised and never built; the power is Table III's, for its own 784-100-10 network; latency is
  the time from one sample to the next

neuron_models: {value: [LinearLeakLIF], source: liu, grade: primary}
leaks:         {value: [linear], source: liu, grade: primary}

all_in:
  power: {value: 14.21 mW, source: liu, grade: primary}

silicon:
  area: {value: 8.16 mm2, source: liu, grade: primary}
