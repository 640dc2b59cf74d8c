"""What a bridge says of itself."""

from . import codec
from .codec import Code, Output, State


def test_hello_keeps_to_its_limits(host):
    hello = codec.Hello.parse(host.ask(codec.HELLO))
    assert hello.protocol == (1, 1)
    assert hello.firmware == (1, 1, 0)
    assert 1 <= hello.outputs <= len(hello.pins)
    target = host.target
    features = (target.can_update, target.is_simulator, target.takes_deltas, target.can_install)
    assert hello.flags & ~1 == sum(has << bit for bit, has in enumerate(features, 1))
    assert 0 < hello.output_memory <= hello.memory
    assert hello.max_payload >= 244
    assert hello.window >= max(256, hello.max_payload + 12)
    assert hello.max_baud >= 115200 if host.target.has_baudrate else hello.max_baud == 0
    assert 1 <= len(hello.unique_id) <= 32
    assert len(hello.name) <= 32
    assert len(hello.id_rest) <= 32


def test_hello_ignores_its_payload_and_changes_nothing(host):
    host.configure(Output(host.pins[0], 3))
    host.paint(b"abc")
    hello = codec.Hello.parse(host.ask(codec.HELLO, b"from a later version"))
    assert hello._replace(seconds=0) == host.hello._replace(seconds=0)
    assert host.status()[1:] == (1, 0, 0, State.SHOWING)
    host.show(b"abc")


def test_a_bridge_announces_itself_once_and_drives_no_pin(host):
    assert host.announcement[:2] == (0x90, 0)
    host.target.advance(1.2)
    assert host.status()[1:] == (0, 0, 0, State.UNCONFIGURED)
    assert not host.target.driven_pins()
    assert not any(map(host.target.bursts, host.pins))


def test_seconds_count_from_the_start(host):
    assert host.hello.seconds <= host.target.lateness
    host.target.advance(2.1)
    for seconds in (host.status().seconds, codec.Hello.parse(host.ask(codec.HELLO)).seconds):
        assert 2 <= seconds <= 2.5 + host.target.lateness


def test_a_reboot_shows_in_three_ways(host):
    unique_id = host.hello.unique_id
    host.configure(Output(host.pins[0], 3))
    host.paint(b"abc")
    host.target.reboot()
    host.greet()
    assert host.announcement[:2] == (0x90, 0)
    assert host.hello.unique_id == unique_id
    assert host.status()[1:] == (0, 0, 0, State.UNCONFIGURED)
    assert host.refusal(codec.SHOW, codec.frame_check(b"abc")) == (Code.NOT_CONFIGURED, 0)
    assert not host.target.driven_pins()


def test_status_counts_frames_damage_and_errors_apart(host):
    host.configure(Output(host.pins[0], 3))
    assert host.status()[1:] == (0, 0, 0, State.WAITING)
    for _ in range(3):
        host.paint(b"abc")
    for _ in range(2):
        host.refusal(codec.SHOW, codec.frame_check(b"abd"))
    host.send(b"noise")
    assert host.status()[1:] == (3, 1, 2, State.SHOWING)
