"""Writes traces/formats: HDF5 recordings packed by the real h5py and Blosc."""

from pathlib import Path

import h5py
import hdf5plugin
import numpy as np

FOLDER = Path(__file__).resolve().parents[2] / "traces" / "formats"


def dsec(codec: str) -> None:
    """Writes a DSEC file that compresses well. Its columns use all three of Blosc's shuffles."""
    i = np.arange(5000)
    columns = {
        "t": ((i // 3).astype("u4"), 1),
        "x": ((i % 37).astype("u2"), 0),
        "y": ((i // 100).astype("u2"), 2),
        "p": ((i // 7 % 2).astype("u1"), 1),
    }
    with h5py.File(FOLDER / f"dsec_{codec}.h5", "w") as file:
        file["t_offset"] = 7
        for name, (values, shuffle) in columns.items():
            blosc = hdf5plugin.Blosc(cname=codec, clevel=9, shuffle=shuffle)
            file.create_dataset(f"events/{name}", data=values, chunks=(2048,), **blosc)


def shd() -> None:
    with h5py.File(FOLDER / "shd.h5", "w") as file:
        file["labels"] = np.array([4, 19], "u2")
        times = file.create_dataset("spikes/times", (2,), h5py.vlen_dtype(np.float16))
        units = file.create_dataset("spikes/units", (2,), h5py.vlen_dtype(np.uint16))
        times[0], units[0] = np.array([0.5], "f2"), [5]
        times[1], units[1] = np.array([0.25, 0.9995], "f2"), [699, 3]


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    shd()
    for name in ("blosclz", "lz4", "snappy", "zlib", "zstd"):
        dsec(name)
