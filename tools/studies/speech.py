"""A stand-in for SHD: digits spoken by espeak-ng, turned into spikes by a bank of filters."""

import io
import subprocess
import warnings

import numpy as np
import scipy.io.wavfile
import scipy.signal
import torch
from torch import Tensor

from common import FOLDS

DIGITS = "zero one two three four five six seven eight nine"
VOICES = "m1 m2 m3 m4 m5 f1 f2 f3 f4 f5"
ACCENTS = ("en-us", "en-gb", "en-gb-scotland", "en-029")
CHANNELS = 32
STEPS = 40
STEP_SECONDS = 0.02


def spoken_digits() -> tuple[Tensor, Tensor, Tensor]:
    """1,000 samples as [sample, step, channel], their digits, and folds that share no voice."""
    random = np.random.default_rng(0)
    rows = [
        (to_spikes(synthesise(word, voice, random), random), digit, number % FOLDS)
        for number, voice in enumerate(VOICES.split())
        for digit, word in enumerate(DIGITS.split())
        for _ in range(10)
    ]
    frames, digits, folds = zip(*rows, strict=True)
    return torch.stack(frames), torch.tensor(digits), torch.tensor(folds)


def synthesise(word: str, voice: str, random: np.random.Generator) -> bytes:
    speed, pitch = random.integers((110, 20), (220, 80))
    options = ["-v", f"{random.choice(ACCENTS)}+{voice}", "-s", str(speed), "-p", str(pitch)]
    return subprocess.check_output(["espeak-ng", *options, "--stdout", word])


def to_spikes(wave: bytes, random: np.random.Generator) -> Tensor:
    """Returns Poisson spikes at a rate that follows each band's level, after a random silence."""
    with warnings.catch_warnings():
        # espeak-ng cannot know a wave's length when it writes the header to a pipe.
        warnings.simplefilter("ignore", scipy.io.wavfile.WavFileWarning)
        rate, sound = scipy.io.wavfile.read(io.BytesIO(wave))
    width = round(rate * STEP_SECONDS)
    padded = np.concatenate([np.zeros(random.integers(5 * width)), sound, np.zeros(STEPS * width)])
    hertz, _, power = scipy.signal.spectrogram(padded[: STEPS * width], rate, "hann", width, 0)
    centres = np.geomspace(200, 7000, CHANNELS)[:, None]
    bands = np.exp(-0.5 * ((hertz - centres) / (0.08 * centres + 25)) ** 2) @ power
    decibels = 10 * np.log10(bands / bands.max() + 1e-12)
    return torch.from_numpy(random.poisson(np.clip(1 + decibels.T / 45, 0, 1) + 0.01)).float()
