format: 1
name: spinnaker2
summary: SpiNNaker2, 22 nm; software neurons on ARM cores
trust: second-hand figures, which belong to the 28 nm prototype

sources:
  script: >-
    A public energy-estimation script that cites arXiv 1903.08941; a weak source
  community: >-
    Open Neuromorphic's hardware pages, github.com/open-neuromorphic/open-neuromorphic.github.io

mesh:
  cores: {value: 152 cores, source: community, grade: secondary}

core:
  # About 152,000 on the chip.
  neurons: {value: 1000 neurons, source: community, grade: inferred}

prices:
  # Every neuron is updated in every step.
  neuron_visit:   {energy: 2.19 nJ, source: script, grade: secondary}
  neuron_update:  {energy: 0 nJ, source: script, grade: inferred}
  synapse_dense:  {energy: 450 pJ, source: script, grade: secondary}
  synapse_sparse: {energy: 450 pJ, source: script, grade: secondary}
  synapse_conv:   {energy: 450 pJ, source: script, grade: secondary}

unpriced: [host I/O]
