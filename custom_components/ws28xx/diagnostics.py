"""What a bug report needs, without ids and secrets."""

from dataclasses import asdict
from typing import Any, Final

from homeassistant.components.diagnostics import async_redact_data
from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant

from .driver.link.native import NativeSession
from .driver.link.port import redact
from .driver.render.light import Light
from .driver.streams.stream import Stream
from .hub import Ws28xxConfigEntry

TO_REDACT: Final = {"unique_id", "long_id", "stream_sender"}
_LONGEST_TEXT: Final = 200


def _shorten(value: object) -> object:
    # A pasted map can run to megabytes.
    if isinstance(value, str) and len(value) > _LONGEST_TEXT:
        return f"{value[:_LONGEST_TEXT]}… ({len(value)} characters)"
    return value


def _describe(light: Light) -> dict[str, Any]:
    state = light.state
    return {
        "pixels": light.size,
        "on": state.on,
        "brightness": state.brightness,
        "color": state.color.values,
        "effect": state.effect,
        "speed": state.speed,
        "intensity": state.intensity,
        "palette": state.palette,
        "patterns": len(state.patterns),
    }


def _describe_stream(stream: Stream) -> dict[str, Any]:
    receiver, listener = stream.receiver, stream.listener
    if receiver is None or listener is None:
        return {"status": "not_listening", "problem": str(stream.problem)}
    if not receiver.is_receiving:
        status = receiver.last_dropped or ("stopped" if receiver.packets else "no_packets")
    elif not stream.light.state.on:
        status = "light_off"
    else:
        status = "showing" if stream.is_allowed else "switch_off"
    config = receiver.config
    universes = config.universes(receiver.pixels)
    pixels = range(config.start, config.start + receiver.pixels)
    unit, own = ("universe", universes) if config.protocol.has_universes else ("pixel", pixels)
    return {
        "status": status,
        "port": config.port,
        "loopback_only": listener.is_loopback_only,
        "multicast_error": listener.multicast_error,
        f"own_{unit}s": [own[0], own[-1]],
        f"last_other_{unit}": receiver.last_missed,
        "packets": receiver.packets,
        "frames": receiver.frames,
        "dropped": dict(receiver.dropped),
    }


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: Ws28xxConfigEntry
) -> dict[str, Any]:
    """Describe the bridge, its link and its lights."""
    hub = entry.runtime_data
    link, session, engine = hub.link, hub.link.session, hub.engine
    real_timings = session.real_timings if isinstance(session, NativeSession) else []
    streams = {key: _describe_stream(stream) for key, stream in hub.streams.of_light.items()}
    report = {
        "data": {**entry.data, CONF_DEVICE: redact(entry.data[CONF_DEVICE])},
        "options": dict(entry.options),
        "link": {
            "connected": link.connected,
            "error": link.error and str(link.error),
            "baudrate": session.port.baudrate if link.connected else None,
            "frame_rate": round(hub.monitor.frame_rate, 1),
            **asdict(session.counters),
            "outputs": [asdict(output) for output in engine.layout.outputs],
            "real_timings": [asdict(timing) for timing in real_timings],
        },
        "processor": {
            "share_of_event_loop": round(hub.account.share, 4),
            "milliseconds_a_frame": round(1000 * hub.account.frame_seconds, 2),
            "frame_rate_lowered_to": (
                round(engine.fps_ceiling, 1)
                if engine.fps_ceiling < engine.setup.bridge.max_fps
                else None
            ),
        },
        "lights": [
            {
                "type": entry.subentries[key].subentry_type,
                "settings": {
                    name: _shorten(value) for name, value in entry.subentries[key].data.items()
                },
                "state": _describe(light),
                "problem": str(engine.broken[key]) if key in engine.broken else None,
                "draw": reading._asdict() if (reading := hub.monitor.readings.get(key)) else None,
                "stream": streams.get(key),
            }
            for key, light in engine.lights.items()
        ],
    }
    return async_redact_data(report, TO_REDACT)
