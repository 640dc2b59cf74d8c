"""Shows what automations send again and again, such as a clock or a camera's image."""

from collections.abc import Callable

from ..driver.render import commands
from ..driver.render.light import Light
from ..driver.render.pictures.base import Picture
from ..driver.render.transition import Transition

# Takes the picture before, and returns the one to show: that one itself, if they are alike.
type After = Callable[[Picture], Picture]


def _renews_overlay(light: Light, after: After, duration: float) -> bool:
    """Keep the overlay on top for longer if the new picture carries it on, and tell if it did."""
    if not light.overlays.visible(light.clock()):
        return False
    before = light.overlays[-1].showing.picture
    if (picture := after(before)).timekeeper is not before.timekeeper:
        return False
    light.prolong_overlay(picture, duration)
    return True


def show_or_update(
    light: Light,
    after: After,
    *,
    duration: float | None = None,
    transition: float | None = None,
    save_as: str | None = None,
) -> None:
    """Show a picture as `commands.show` does, but disturb nothing if it only follows its like."""
    if duration is not None and save_as is None and _renews_overlay(light, after, duration):
        return
    state = light.state
    picture = after(state.picture)
    if (
        duration is None
        and state.on
        and picture.kind == state.picture.kind
        and not light.is_in_hand
    ):
        # The next minute of a clock must not end the message that lies on top of it.
        seconds = light.default_transition if transition is None else transition
        light.move(Transition(seconds), **commands.saving(state, picture, save_as))
    else:
        commands.show(light, picture, duration=duration, transition=transition, save_as=save_as)
