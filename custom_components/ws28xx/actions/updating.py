"""Shows what automations send again and again, such as a clock or a camera's image."""

from collections.abc import Callable
from dataclasses import replace

from ..driver.render import commands
from ..driver.render.light import Light
from ..driver.render.pictures.base import Picture
from ..driver.render.transition import Transition


def show_or_update(
    light: Light,
    after: Callable[[Picture], Picture],
    *,
    duration: float | None = None,
    transition: float | None = None,
    save_as: str | None = None,
) -> None:
    """Show a picture. `after` takes the one before, and returns that itself if they are alike."""
    state, now = light.state, light.clock()
    if duration is None:
        picture = after(state.picture)
        if state.on and picture.kind == state.picture.kind and not light.is_in_hand:
            # The next minute of a clock must not end the message that lies on top of it.
            seconds = light.default_transition if transition is None else transition
            light.move(Transition(seconds), **commands.saving(state, picture, save_as))
            return
    elif overlays := light.overlays.visible(now):
        top = overlays[-1]
        picture = after(top.showing.picture)
        if picture is top.showing.picture and save_as is None:
            light.overlays[-1] = replace(top, end=now + duration)
            light.refresh()
            return
    else:
        picture = after(state.picture)
    commands.show(light, picture, duration=duration, transition=transition, save_as=save_as)
