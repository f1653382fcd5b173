"""A small event-camera emulator that moves over a still image.

The camera follows a triangle in three 100 ms saccades, as the N-MNIST recordings do (Orchard et
al., "Converting Static Image Datasets to Spiking Neuromorphic Datasets Using Saccades"). A pixel
emits an event each time its log brightness has moved one contrast step since its last event.
"""

import numpy as np
from numpy.typing import NDArray

SIDE = 34
DURATION_US = 300_000
FRAME_US = 2_500
SACCADE_US = 100_000
# Corners of the path, as (x, y) in units of the saccade's reach.
PATH = np.array([[-1.0, -1.0], [0.0, 1.0], [1.0, -1.0], [-1.0, -1.0]])
# Where N-MNIST's training recordings have the middle of that path, in pixels from the centre.
CENTRE = np.array([0.3, 0.9])
EVENT = np.dtype([("t", np.int64), ("x", np.int64), ("y", np.int64), ("p", np.int64)])


def _views(image: NDArray[np.float64], shifts: NDArray[np.float64]) -> NDArray[np.float64]:
    """The centred image as the sensor sees it at each (x, y) shift, interpolated linearly."""
    pixels = np.arange(SIDE)[None, :, None]
    margin = (SIDE - image.shape[0]) / 2
    source = np.arange(image.shape[0])[None, None, :] + margin
    columns = np.maximum(0, 1 - np.abs(pixels - source - shifts[:, 0, None, None]))
    rows = np.maximum(0, 1 - np.abs(pixels - source - shifts[:, 1, None, None]))
    return np.asarray(rows @ image @ columns.transpose(0, 2, 1))


def record(image: NDArray[np.float64], rng: np.random.Generator) -> NDArray[np.void]:
    """Events, sorted by time, for a square image with values from 0 to 1.

    The reach, the centre, the contrast step and the noise rate differ from call to call, so that
    a network trained on the result does not depend on one camera's settings.
    """
    times = np.arange(0, DURATION_US + 1, FRAME_US)
    leg = np.minimum(times // SACCADE_US, 2)
    progress = (1 - np.cos(np.pi * (times / SACCADE_US - leg))) / 2
    path = PATH[leg] + (PATH[leg + 1] - PATH[leg]) * progress[:, None]
    shifts = path * rng.uniform(1.5, 3.0) + rng.uniform(-1.5, 1.5, 2) + CENTRE
    # Strokes count as dark: in N-MNIST's training recordings, OFF events lead and ON events trail.
    brightness = -np.log(_views(image, shifts) + 0.25)
    contrast = rng.uniform(0.18, 0.4) * rng.uniform(0.85, 1.15, (SIDE, SIDE))

    reference = brightness[0].copy()
    parts = []
    for start, frame in zip(times[:-1], brightness[1:], strict=True):
        crossings = np.trunc((frame - reference) / contrast)
        reference += crossings * contrast
        y, x = np.nonzero(crossings)
        repeats = np.abs(crossings[y, x]).astype(np.int64)
        fired = np.repeat(np.stack([x, y, crossings[y, x] > 0]), repeats, axis=1)
        parts.append(np.vstack([start + rng.integers(0, FRAME_US, fired.shape[1]), fired]))
    noise_events = int(rng.integers(30, 300))
    parts.append(rng.integers(0, [[DURATION_US], [SIDE], [SIDE], [2]], (4, noise_events)))

    fields = np.hstack(parts)
    events = np.empty(fields.shape[1], EVENT)
    events["t"], events["x"], events["y"], events["p"] = fields
    return events[np.argsort(events["t"], kind="stable")]


def to_frames(events: NDArray[np.void], bin_us: int, steps: int) -> NDArray[np.uint8]:
    """Counts as [steps, polarity, y, x]: whole bins from the first event, cut or padded."""
    step = (events["t"] - events["t"][0]) // bin_us
    kept = step < min(steps, max(1, step[-1]))
    frames = np.zeros((steps, 2, SIDE, SIDE), np.uint8)
    np.add.at(frames, (step[kept], events["p"][kept], events["y"][kept], events["x"][kept]), 1)
    return frames


def to_atis(events: NDArray[np.void]) -> bytes:
    """The five-byte records of an N-MNIST .bin file."""
    t = events["t"]
    fields = [events["x"], events["y"], events["p"] << 7 | t >> 16, t >> 8 & 255, t & 255]
    return np.stack(fields, axis=1).astype(np.uint8).tobytes()
