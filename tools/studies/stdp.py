"""Manna et al.: LIF, QIF and EIF neurons under STDP. Runs `spikejoule study stdp`, and draws it."""

import argparse

import matplotlib.pyplot as plt
import numpy as np

import common
import spikejoule


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("nmnist", nargs="+", help="N-MNIST zips or folders, which are pooled")
    result = spikejoule.study("stdp", data=parser.parse_args().nmnist, steps=15)
    print(result)
    figure, panels = plt.subplots(3, figsize=(7, 3), layout="constrained")
    for row, axes in zip(result.tables.neurons, panels, strict=True):
        kernels = np.array([k.weights for k in result.tables.kernels if k.neuron == row.neuron])
        side = round(kernels.shape[1] ** 0.5)
        spaced = np.pad(
            kernels.reshape(-1, side, side), ((0, 0), (0, 0), (0, 1)), constant_values=np.nan
        )
        image = axes.imshow(np.hstack(list(spaced)), vmin=0, vmax=1)
        axes.set(xticks=[], yticks=[], ylabel=row.neuron, frame_on=False)
    figure.colorbar(image, ax=panels, label="weight")
    common.save_figure(figure, "stdp")


if __name__ == "__main__":
    main()
