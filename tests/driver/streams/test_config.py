"""A stream's settings, as people type them."""

import pytest

from custom_components.ws28xx.driver.errors import InputError
from custom_components.ws28xx.driver.streams.config import clean_stream, read_stream


@pytest.mark.parametrize("data", [{}, {"stream": "off", "stream_sender": "half typed"}])
def test_no_stream_is_the_default_and_keeps_the_other_fields(data):
    assert read_stream(data) is None
    assert clean_stream(data) == data


@pytest.mark.parametrize(
    ("protocol", "port", "start"),
    [("ddp", 4048, 0), ("e131", 5568, 1), ("artnet", 6454, 0), ("wled", 21324, 0)],
)
def test_defaults(protocol, port, start):
    stream = read_stream(data := {"stream": protocol, "stream_sender": "192.0.2.1"})
    assert (stream.port, stream.start, stream.universe_size) == (port, start, 510)
    assert (stream.channels, stream.gamma) == (3, False)
    assert clean_stream(data) == data


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("\u200b 192.0.2.1 ", "192.0.2.1"),
        ("192.0.2.77/24", "192.0.2.0/24"),
        ("192.0.2.0/255.255.255.0", "192.0.2.0/24"),
        ("Localhost", "127.0.0.1"),
    ],
)
def test_settings_are_stored_in_one_form(typed, stored):
    data = clean_stream({"stream": "ddp", "stream_sender": typed, "stream_port": "4049.0"})
    assert data == {"stream": "ddp", "stream_sender": stored, "stream_port": 4049}


@pytest.mark.parametrize(
    ("field", "value", "key"),
    [
        ("stream", "dmx", "unknown_stream"),
        ("stream_sender", None, "no_sender"),
        ("stream_sender", " ", "no_sender"),
        *(("stream_sender", text, "bad_sender") for text in ("pc.local", "192.0.2.1:4048", "::1")),
        *(
            ("stream_sender", text, "not_a_sender")
            for text in ("239.255.0.1", "0.0.0.0", "255.255.255.255")
        ),
        ("stream_port", 0, "bad_number"),
        ("stream_port", 65536, "bad_number"),
        ("stream_start", 0, "bad_number"),
        ("stream_start", 1.5, "not_whole"),
        ("universe_size", 513, "bad_number"),
    ],
)
def test_a_mistake_names_its_field(field, value, key):
    with pytest.raises(InputError) as caught:
        read_stream({"stream": "e131", "stream_sender": "192.0.2.1", field: value})
    assert (caught.value.field, caught.value.key) == (field, key)
