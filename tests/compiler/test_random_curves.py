"""A few of the random curves. `make formula-check` judges hundreds."""

import pytest

from ..support import judging


@pytest.mark.slow
@pytest.mark.parametrize("seed", [22, 25, 41])
def test_a_random_curve_is_right(seed):
    assert judging.judged(seed) == ("right", "")
