import pytest

import airentry

LOAM = {"alpha": 0.1, "n": 1.6, "saturated": 0.45, "residual": 0.07}


@pytest.fixture(scope="session")
def soil():
    """The expected values for this curve were worked out with mpmath."""
    return airentry.curve("van_genuchten_mualem", LOAM)


@pytest.fixture(scope="session")
def loam(examples):
    return airentry.read(examples / "loam.csv")["loam"]


@pytest.fixture(scope="session")
def fitted(loam):
    return airentry.fit(*loam)


@pytest.fixture(scope="session")
def compared(loam):
    return airentry.compare(*loam)
