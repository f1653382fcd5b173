format: 1
name: seneca
summary: imec SENECA, 22 nm; programmable RISC-V cores
trust: >-
  one figure for a synthesised design; its source does not say what it holds, so it is taken as
  all-in and nothing is added; no limits are known

sources:
  seneca: The abstract of the SENECA paper, doi 10.3389/fnins.2023.1187252

all_in:
  synaptic_op: {value: 2.8 pJ, source: seneca, grade: primary}

unpriced: [host I/O]
