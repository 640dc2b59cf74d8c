"""Holds an animation to the effects' rule: at most three flashes of the whole light a second."""

from typing import Final

from ..driver.render.color import LUMINANCE
from .scaling import LINEAR, Bytes

# A flash goes up and down by a tenth of full light. Each way gets a sixth of a second.
_SWING, _SWING_MILLISECONDS = 0.1, 170
# The swings of one round depend on how the round before it ended.
_ROUNDS: Final = 3


def calmed(frames: Bytes, delays: list[int]) -> tuple[int, ...]:
    """Return the delays, lengthened wherever the light would turn too soon."""
    lights = [float(LINEAR.take(frame).mean(axis=0) @ LUMINANCE) for frame in frames]
    delays, direction, since = list(delays), 0, _SWING_MILLISECONDS
    low = high = lights[0]
    for number, light in [*enumerate(lights)] * _ROUNDS:
        low, high = min(low, light), max(high, light)
        rises = direction <= 0 and light >= low + _SWING
        if rises or (direction >= 0 and light <= high - _SWING):
            delays[number - 1] += max(_SWING_MILLISECONDS - since, 0)
            direction, low, high, since = 1 if rises else -1, light, light, 0
        since += delays[number]
    return tuple(delays)
