"""Fixtures that give tests real MicroPython."""

import pytest

from sunward_tools.runtimes import MicroPython, RuntimeUnavailable


@pytest.fixture(scope="session")
def micropython():
    """The unix port with single floats. `micropython.run(code)` returns what the code prints."""
    try:
        return MicroPython()
    except RuntimeUnavailable as reason:
        pytest.skip(str(reason))
