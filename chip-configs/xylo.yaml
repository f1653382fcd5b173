format: 1
name: xylo
summary: SynSense Xylo Audio 2, 28 nm
trust: no energy per operation is published, so this gives fit and counts; cycles are by its maker's model

sources:
  rockpool: >-
    SynSense's documentation and cycle model, github.com/synsense/rockpool,
    docs/devices/xylo-overview.ipynb and devices/xylo/syns61201/power_cycles_model.py
  community: >-
    Open Neuromorphic's hardware pages, github.com/open-neuromorphic/open-neuromorphic.github.io

mesh:
  cores: {value: 1 core, source: rockpool, grade: inferred}

core:
  weight_bits: {value: 8 bits, source: rockpool, grade: primary}

chip:
  single:  {value: true, source: rockpool, grade: inferred}
  inputs:  {value: 16 inputs, source: rockpool, grade: primary}
  hidden:  {value: 1000 neurons, source: rockpool, grade: primary}
  outputs: {value: 8 neurons, source: rockpool, grade: primary}
  fan_out: {value: 64 synapses, source: rockpool, grade: primary}

neuron_models: {value: [linear], source: rockpool, grade: primary}
modes:         {value: [clock], source: rockpool, grade: primary}

timing:
  # Times are in cycles. Extend this file with your clock, such as {value: 50 MHz, ...}, to see latency.
  serial: {value: true, source: rockpool, grade: inferred}

prices:
  # 19 + 3.
  neuron_visit:       {time: 22 cycles, source: rockpool, grade: primary}
  output_visit:       {time: 12 cycles, source: rockpool, grade: primary}
  synapse_from_input: {time: 3.5 cycles, source: rockpool, grade: primary}
  synapse_dense:      {time: 7 cycles, source: rockpool, grade: primary}
  synapse_sparse:     {time: 7 cycles, source: rockpool, grade: primary}
  synapse_conv:       {time: 7 cycles, source: rockpool, grade: primary}
  synapse_to_output:  {time: 8 cycles, source: rockpool, grade: primary}

static_power: {value: 219 uW, source: community, grade: secondary}
