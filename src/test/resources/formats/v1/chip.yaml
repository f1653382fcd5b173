# A chip file of format 1. It extends no preset, so its prices never change. Never edit it.
format: 1
name: stored
summary: an invented chip with small cores
trust: its figures are invented
unpriced: [input and output]
sources:
  guess: invented for a test

mesh:
  width: {value: 3 tiles, source: guess, grade: unconfirmed}
  height: {value: 2 tiles, source: guess, grade: unconfirmed}
  cores_per_tile: {value: 1 cores, source: guess, grade: unconfirmed}
  link_buffer: {value: 4 messages, source: guess, grade: unconfirmed}

core:
  neurons: {value: 8 neurons, source: guess, grade: unconfirmed}
  input_axons: {value: 64 axons, source: guess, grade: unconfirmed}
  output_axons: {value: 64 axons, source: guess, grade: unconfirmed}
  synapse_memory: {value: 4096 bits, source: guess, grade: unconfirmed}
  weight_bits: {value: 8 bits, source: guess, grade: unconfirmed}
  delay: {value: 7 steps, source: guess, grade: unconfirmed}

modes: {value: [clock], source: guess, grade: unconfirmed}

timing:
  clock: {value: 100 MHz, source: guess, grade: unconfirmed}

prices:
  neuron_visit: {energy: 2 pJ, time: 1 cycles, source: guess, grade: unconfirmed}
  neuron_update: {energy: 3 pJ, time: 4 ns, source: guess, grade: unconfirmed}
  spike: {energy: 5 pJ, time: 6 ns, source: guess, grade: unconfirmed}
  message_out: {energy: 7 pJ, time: 8 ns, source: guess, grade: unconfirmed}
  message_in: {energy: 11 pJ, time: 2 ns, source: guess, grade: unconfirmed}
  hop_x: {energy: 13 pJ, time: 3 ns, source: guess, grade: unconfirmed}
  hop_y: {energy: 17 pJ, time: 5 ns, source: guess, grade: unconfirmed}
  synapse_dense: {energy: 19 pJ, time: 7 ns, source: guess, grade: unconfirmed}
  synapse_sparse: {energy: 23 pJ, time: 9 ns, source: guess, grade: unconfirmed}
  synapse_conv: {energy: 29 pJ, time: 1 ns, source: guess, grade: unconfirmed}
  barrier:
    - {from_tiles: 1, time: 50 ns, source: guess, grade: unconfirmed}

static_power: {value: 1 mW, source: guess, grade: unconfirmed}
