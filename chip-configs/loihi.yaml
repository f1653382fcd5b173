# Intel Loihi 1: 14 nm, asynchronous, one barrier a step.
# Copy or extend this file to describe your own chip. docs/chip-files.md explains each key and grade.
format: 1
name: loihi
summary: Intel Loihi 1, 14 nm
trust: >-
  dynamic energy was about 7 % low on five networks measured on a real Loihi;
  latency leaves out host I/O and is not validated

sources:
  davies: >-
    Davies et al., "Loihi: A Neuromorphic Manycore Processor with On-Chip Learning",
    IEEE Micro 38(1), 2018; read as quoted by others, nengo-loihi and brian2_loihi among them
  sanafe: >-
    The authors of SANA-FE (SLAM Lab), github.com/SLAM-Lab/SANA-FE at 8951ab0, arch/loihi.yaml
  blouw: >-
    Blouw et al., 2019, keyword spotting on Loihi; power logs in github.com/abr/power_benchmarks

mesh:
  # The chip's paper gives 32 tiles and 128 cores, but not the shape of the grid.
  width:          {value: 8 tiles, source: sanafe, grade: primary}
  height:         {value: 4 tiles, source: sanafe, grade: primary}
  cores_per_tile: {value: 4 cores, source: davies, grade: inferred}
  link_buffer:    {value: 16 messages, source: sanafe, grade: primary}

core:
  neurons:        {value: 1024 neurons, source: davies, grade: secondary}
  input_axons:    {value: 4096 axons, source: davies, grade: secondary}
  output_axons:   {value: 4096 axons, source: davies, grade: secondary}
  # 16,384 words of 64 bits. One stored synapse takes
  #   weight_bits + bits for the longest delay of its projection + bits for a neuron index,
  # the last only if the projection is sparse. A convolution stores its kernel once a core.
  synapse_memory: {value: 1048576 bits, source: davies, grade: secondary}
  # The chip offers 1 to 9. Lava stores an 8-bit mantissa, so 8 is assumed for float models too.
  weight_bits:    {value: 8 bits, source: davies, grade: inferred}
  delay:          {value: 62 steps, source: davies, grade: secondary}
  # A full core has 8 delay slots, and longer delays need fewer neurons. That the product stays
  # at 1,024 x 8 is an assumption, not a published figure.
  delay_cells:    {value: 8192 cells, source: davies, grade: unconfirmed}

# For --precision chip. Current and voltage have 23 bits and a sign, decays 12 bits, a threshold 17
# bits shifted left by 6, and a bias 13 bits with an exponent of 0 to 7.
arithmetic: {value: loihi, source: davies, grade: secondary}
# A compartment is a linear update of a current and a voltage: IF, LIF, CUBA-LIF and their kin.
neuron_models: {value: [linear], source: davies, grade: secondary}
# Every compartment is visited in every step.
modes: {value: [clock], source: davies, grade: secondary}

# The published costs are the same for every neuron model.
prices:
  # Every neuron, every step.
  neuron_visit:   {energy: 51.2 pJ, time: 6.0 ns, source: sanafe, grade: primary}
  # Extra, if the neuron has a voltage, a bias or input, or fires.
  neuron_update:  {energy: 21.6 pJ, time: 3.7 ns, source: sanafe, grade: primary}
  # Extra, when it fires.
  spike:          {energy: 69.3 pJ, time: 30.0 ns, source: sanafe, grade: primary}
  # Per spike and target core, its own core included.
  message_out:    {energy: 111.0 pJ, time: 5.1 ns, source: sanafe, grade: primary}
  message_in:     {energy: 0 pJ, time: 16.0 ns, source: sanafe, grade: primary}
  # Per message and tile crossed.
  hop_x:          {energy: 3.0 pJ, time: 4.1 ns, source: sanafe, grade: primary}
  hop_y:          {energy: 4.2 pJ, time: 6.5 ns, source: sanafe, grade: primary}
  # Per spike and synapse reached, zero weights included.
  synapse_dense:  {energy: 35.5 pJ, time: 3.8 ns, source: sanafe, grade: primary}
  synapse_sparse: {energy: 33.6 pJ, time: 4.7 ns, source: sanafe, grade: primary}
  synapse_conv:   {energy: 24.0 pJ, time: 3.1 ns, source: sanafe, grade: primary}
  # Pairwise STDP, simulated before the chip was made.
  weight_update:  {energy: 120 pJ, time: 6.1 ns, source: davies, grade: secondary}
  # Per step, by the number of tiles in use.
  barrier:
    - {from_tiles: 1, time: 600 ns, source: sanafe, grade: primary}
    - {from_tiles: 2, time: 1000 ns, source: sanafe, grade: primary}
    - {from_tiles: 4, time: 1400 ns, source: sanafe, grade: primary}
    - {from_tiles: 29, time: 1800 ns, source: sanafe, grade: primary}

# One whole chip, idle after boot. It is charged for every chip in use, however few of its cores.
static_power: {value: 29 mW, source: blouw, grade: primary}

unpriced: [host I/O, the embedded x86 cores, clearing state between samples, barrier energy]
