"""The watchdog of the shipped image, in the emulator."""

from tests.firmware.conformance import codec
from tests.firmware.conformance.codec import Output, State


def was_fed(pico):
    """Tell whether the count goes down by less than the time that passes."""
    timer = pico.mcu.watchdog.timer
    before = timer.counter
    pico.advance(0.002)
    # It counts twice a microsecond.
    return before - timer.counter < 2000


def test_a_hung_board_restarts_with_its_pins_released(host, pico):
    host.configure(Output(2, 3))
    pico.advance(3)
    assert not pico.watchdog_fired
    # Nothing can wake the loop now.
    pico.mcu.core.enabled_interrupts = 0
    pico.advance(2.1)
    assert pico.watchdog_fired
    assert not pico.awaits_update()
    pico.follow_restart()
    host.greet()
    assert host.status().state == State.UNCONFIGURED
    assert not pico.driven_pins()


def test_it_is_fed_during_a_long_frame_and_not_when_an_output_is_stuck(host, pico):
    host.configure(Output(2, 9000))
    host.show(bytes(9000))
    host.send(host.message(codec.SHOW, codec.frame_check(bytes(9000))))
    pico.advance(0.003)
    pico.mcu.pio[0].machines[0].enabled = False
    # The longest frame that can be configured is still going out then.
    pico.skip_timer_to(4_000_000)
    assert was_fed(pico)
    pico.skip_timer_to(6_000_000)
    assert not was_fed(pico)
