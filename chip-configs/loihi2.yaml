format: 1
name: loihi2
summary: Intel Loihi 2; fit and counts only
trust: no energy or time per operation is published, so this gives only fit and counts

sources:
  community: >-
    Open Neuromorphic's hardware pages, github.com/open-neuromorphic/open-neuromorphic.github.io
  emergent: emergentmind.com/topics/intel-loihi-2

mesh:
  cores: {value: 128 cores, source: community, grade: secondary}

core:
  # "About 8,000".
  neurons:  {value: 8000 neurons, source: emergent, grade: secondary}
  # At most 120 million on the chip, over 128 cores.
  synapses: {value: 937500 synapses, source: community, grade: inferred}

# Its neurons are programmable, so any model fits.
modes: {value: [clock], source: community, grade: inferred}
