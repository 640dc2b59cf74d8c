"""A link that shows given bytes on one strip, from today's driver or from another."""

import importlib

TODAY = "custom_components.ws28xx.driver"
PIN = 4


class Source:
    max_fps = 240

    def __init__(self, module):
        strip = module("config").read_strip(
            {"chip": "ws2811", "leds": 500, "pin": PIN}, native=True
        )
        self.layout = module("layout").Layout((strip.output,))
        self.frame = bytes(1500)

    def fit(self, info):
        pass

    def render(self):
        return (self.frame,), float("inf")


def link_to(path, package=TODAY, source=Source):
    def module(name):
        return importlib.import_module(f"{package}.{name}")

    session = module("link.native").NativeSession(module("link.port").PortSettings(path))
    source = source(module)
    return module("link.link").Link(
        module("link.open_serialx").open_serialx, session, source
    ), source
