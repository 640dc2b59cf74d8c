"""Every public name and signature that a release's driver had still works."""

from pathlib import Path
import zipfile

import griffe
import pytest

from scripts.lib.real_home_assistant import INTEGRATION

RELEASES = sorted((Path(__file__).parents[1] / "released").glob("*-driver.zip"))


def load(folder):
    return griffe.load("ws28xx", search_paths=[folder], resolve_aliases=True)


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_no_released_name_is_broken(release, tmp_path):
    with zipfile.ZipFile(release) as archive:
        archive.extractall(tmp_path / "then")
    (tmp_path / "now").mkdir()
    (tmp_path / "now/ws28xx").symlink_to(INTEGRATION / "driver")
    breaks = griffe.find_breaking_changes(load(tmp_path / "then"), load(tmp_path / "now"))
    # A table may gain rows, and a field may start with another value.
    harmless = griffe.BreakageKind.ATTRIBUTE_CHANGED_VALUE
    assert [one.explain() for one in breaks if one.kind is not harmless] == []
