"""The shipped image updates itself in the emulator, and the power fails at every step."""

from functools import cache
import random

import pytest

from scripts.lib.pico_images import sealed
from tests.firmware.conformance import codec
from tests.firmware.conformance.codec import Code, Output
from tests.firmware.conformance.host import Host
from tests.firmware.releases import TODAY, rp2040_contents, rp2040_image

from .emulator import IMAGE, RELEASED_IMAGE, Pico, contents_with, image_of
from .flash import LONGEST_ERASE_SECONDS, SECTOR, copied_by_hand

# One update into each slot. The second has an older program to overwrite.
VERSIONS = (TODAY, (1, 2, 0), (1, 3, 0))


def light(host):
    host.configure(Output(2, 3))
    host.paint(b"abc")
    assert host.changes(2, b"abc") == [b"abc"]
    # The choice is written once the frame has left.
    host.target.advance(0.01 + LONGEST_ERASE_SECONDS)


def version_that_lights(contents):
    light(host := Host(Pico(contents)))
    return host.hello.firmware


@cache
def update(number):
    """Return the flash before an update, its writes, and the flash after it."""
    before = update(number - 1)[2] if number else contents_with(IMAGE)
    host = Host(pico := Pico(before))
    # All of them together take longer than the watchdog waits.
    pico.flash.erase_seconds = LONGEST_ERASE_SECONDS
    host.install(rp2040_image(VERSIONS[number + 1]))
    assert host.hello.firmware == VERSIONS[number + 1]
    light(host)
    return before, pico.flash.writes, pico.flash.contents


@pytest.mark.parametrize("number", [0, 1])
def test_a_cut_at_any_erase_or_at_a_spread_of_writes_leaves_the_old_or_the_new(number):
    rng = random.Random(number)
    contents, writes, after = update(number)
    old, new = VERSIONS[number : number + 2]
    assert sum(write.is_erase for write in writes) > 7
    for index, write in enumerate(writes):
        assert write.address >= SECTOR, "the loader was written"
        # The last two are the choice.
        is_choice = index >= len(writes) - 2
        cuts = [write.cut_short(contents, rng)] * (write.is_erase or is_choice or index % 19 == 1)
        contents = write.finished(contents)
        for cut in cuts + [contents] * (write.is_erase or index == len(writes) - 3):
            assert Host(Pico(cut)).hello.firmware in ((old, new) if is_choice else (old,))
    assert contents == after
    assert version_that_lights(after) == new


def test_an_update_that_was_cut_short_can_be_done_again():
    contents, writes, _ = update(1)
    for write in writes[:40]:
        contents = write.finished(contents)
    host = Host(pico := Pico(writes[40].cut_short(contents, random.Random(0))))
    host.install(image_of(IMAGE))
    light(host)
    assert version_that_lights(pico.flash.contents) == TODAY


@pytest.mark.parametrize(("image", "version"), [(IMAGE, TODAY), (RELEASED_IMAGE, (1, 0, 0))])
@pytest.mark.parametrize("number", [0, 1])
def test_a_copy_by_hand_wins_over_any_update(number, image, version):
    assert version_that_lights(copied_by_hand(image.read_bytes(), update(number)[2])) == version


@pytest.mark.parametrize(("number", "slot"), [(0, 0x22000), (1, 0x2000)])
@pytest.mark.parametrize("offset", [0, 7, 20000])
def test_a_chosen_program_that_has_decayed_gives_way_to_the_other(number, slot, offset):
    contents = bytearray(update(number)[2])
    contents[slot + offset] ^= 0x80
    assert Host(Pico(bytes(contents))).hello.firmware == VERSIONS[number]


@pytest.mark.parametrize("fate", ["lit", "configured", "ignored", "hung"])
def test_a_new_program_stays_only_if_it_sends_a_frame_within_a_minute(fate):
    host = Host(pico := Pico(rp2040_contents((1, 0, 9))))
    host.install(image_of(IMAGE))
    assert host.hello.firmware == TODAY
    if fate == "lit":
        light(host)
    elif fate != "ignored":
        host.configure(Output(2, 3))
    if fate == "hung":
        pico.mcu.core.enabled_interrupts = 0
        pico.advance(2.1)
    else:
        pico.skip_timer_to(60_000_000)
        pico.advance(0.1)
    stays = fate == "lit"
    assert pico.watchdog_fired != stays
    pico.reboot() if stays else pico.follow_restart()
    assert Host(pico).hello.firmware == (TODAY if stays else (1, 0, 9))


def test_a_new_program_that_hangs_at_once_is_gone_without_a_power_cut(host, pico):
    # Asleep, so that the wait for it costs the emulator little.
    wait_for_interrupt, branch_to_itself = b"\x30\xbf", b"\xfe\xe7"
    with pytest.raises(AssertionError, match="nothing within"):
        host.install(sealed(wait_for_interrupt + branch_to_itself))
    assert pico.mcu.core.pc == 0x20000002
    pico.advance(8.5)
    pico.follow_restart()
    assert Host(pico).hello.firmware == TODAY


def test_a_program_on_trial_does_not_overwrite_the_proved_one(host, pico):
    host.install(image_of(IMAGE))
    writes = len(pico.flash.writes)
    assert host.refusal(codec.INSTALL, host.load(sealed(bytes(4)))) == (Code.CANNOT_STORE, 0)
    assert len(pico.flash.writes) == writes


def test_the_image_of_another_chip_or_of_release_1_0_0_replaces_nothing(host, pico):
    for uf2 in (IMAGE.with_name("ws28xx-rp2350.uf2"), RELEASED_IMAGE):
        assert host.refusal(codec.INSTALL, host.load(image_of(uf2))) == (Code.BAD_IMAGE, 0)
    assert not pico.flash.writes


def test_a_flash_that_takes_no_writes_is_reported(host, pico):
    pico.flash.is_protected = True
    assert host.refusal(codec.INSTALL, host.load(sealed(bytes(4)))) == (Code.CANNOT_STORE, 0)
    assert host.status().errors == 1


def test_the_loader_fits_in_two_pages():
    assert contents_with(IMAGE)[512 : 2 * SECTOR] == b"\xff" * (2 * SECTOR - 512)


def test_a_host_that_talks_through_the_restart_does_no_harm(host, pico):
    host.send(host.message(codec.INSTALL, host.load(image_of(IMAGE))))
    host.receive(10)
    pico.run_until(lambda: pico.watchdog_fired)
    pico.write(bytes(244))
    pico.follow_restart()
    assert Host(pico).hello.firmware == TODAY
