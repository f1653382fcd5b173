# A network file of format 1, with arrays in the text and in NumPy files. Never edit it.
format: 1
dt: 1
steps: 24
reset: subtract
fire: ge
timing: trained

nodes:
  - {name: camera, type: Input, shape: [1, 4, 4]}
  - {name: edges, type: Conv2d, weight: "network.npz:edges", stride: 1, padding: 0}
  - {name: features, type: DiscreteLIF, tau_mem: 4, threshold: 1.5}
  - {name: flat, type: Flatten}
  - {name: mix, type: Linear, weight: "network.npz:mix"}
  - {name: hidden, type: DiscreteCubaLIF, from: [mix, loop], tau_syn: 2, tau_mem: taus.npy, reset: zero}
  - name: loop
    type: Edges
    source: [0, 1, 2, 3]
    target: [1, 2, 3, 0]
    weight: [0.5, -0.5, 0.25, -0.75]
    delay: [1, 2, 3, 1]
    shape: [4]
  - {name: vote, type: Affine, from: hidden, weight: [[1, -0.5, 0.5, 0], [-0.5, 1, 0, 0.5]], bias: [0, 0.0625]}
  - {name: classes, type: DiscreteIF}
  - {name: answer, type: Output, shape: [2]}
