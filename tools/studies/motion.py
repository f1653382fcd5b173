"""Moving pixels and a rotating camera, as [sample, step, ...] with a target for every step."""

import math

import torch
from torch import Tensor

PIXELS = 30
HEIGHT, WIDTH = 18, 24
CONTRAST = 0.15


def _speeds(samples: int, steps: int, change: float) -> Tensor:
    """A whole number from -2 to 2, which is drawn afresh now and then."""
    drawn = torch.randint(-2, 3, (samples, steps)).float()
    for step in range(1, steps):
        drawn[:, step] = drawn[:, step].where(torch.rand(samples) < change, drawn[:, step - 1])
    return drawn


def moving_pixel(samples: int, steps: int, events: bool) -> tuple[Tensor, Tensor]:
    """A bar of 1 to 5 pixels that bounces along a line. The target is its speed.

    As frames, it moves by up to 2 pixels a step. As ON and OFF events it moves by a quarter of
    that, so that most steps are empty.
    """
    travelled = torch.rand(samples, 1) * 2 * PIXELS + (
        _speeds(samples, steps + 1, 0.05 if events else 0.1) / (4 if events else 1)
    ).cumsum(1)
    width = torch.randint(1, 6, (samples, 1))
    room = PIXELS - width
    place = room - (travelled % (2 * room) - room).abs()
    offset = torch.arange(PIXELS) - place.round()[..., None]
    frames = ((offset >= 0) & (offset < width[..., None])).float()
    speed = place.diff(dim=1)[..., None]
    if not events:
        return frames[:, 1:, None], speed
    change = frames.diff(dim=1)
    return torch.stack([change < 0, change > 0], 2).float(), 4 * speed


def rotation(samples: int, steps: int) -> tuple[Tensor, Tensor]:
    """Events of a narrow camera that pans, tilts and rolls before a random texture.

    The target is the three rates, each as pixels a step at the image's edge. Polarities are merged,
    so that no single step shows a direction.
    """
    time = torch.arange(steps + 1)[None, :, None]
    pace = 0.02 + 0.1 * torch.rand(samples, 1, 3)
    rates = 0.7 * torch.sin(pace * time + 2 * math.pi * torch.rand(samples, 1, 3))
    pan, tilt, roll = rates.cumsum(1)[..., None, None].unbind(2)
    roll = roll / (WIDTH / 2)
    y, x = torch.meshgrid(
        torch.arange(HEIGHT) - HEIGHT / 2, torch.arange(WIDTH) - WIDTH / 2, indexing="ij"
    )
    seen = torch.stack(
        [x * roll.cos() - y * roll.sin() + pan, x * roll.sin() + y * roll.cos() + tilt], -1
    )
    texture = torch.nn.functional.interpolate(torch.randn(samples, 1, 32, 32), 256, mode="bicubic")
    light = torch.nn.functional.grid_sample(texture, seen.flatten(1, 2) / 80, align_corners=False)
    levels = (light.view(samples, steps + 1, HEIGHT, WIDTH) > CONTRAST).float()
    return levels.diff(dim=1).abs()[:, :, None], rates[:, 1:]
