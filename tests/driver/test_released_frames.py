"""Today's frames against those that 1.0.0 gave for the same commands."""

from pathlib import Path

import numpy as np
import pytest

from tests.driver import film

RECORDED = dict(np.load(Path(__file__).parents[1] / "released/1.0.0-frames.npz"))


@pytest.mark.parametrize("name", RECORDED)
def test_frames_are_as_released(name):
    kind, subject = name.split()
    difference = abs(getattr(film, kind)(subject).astype(int) - RECORDED[name])
    # Processors differ in their last digit. The dimmest steps of still pictures have changed.
    assert difference.max() <= 1
    assert np.mean(difference > 0) < 0.005
