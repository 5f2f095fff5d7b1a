import random
from datetime import datetime, timedelta

import pytest

from sunward import civil


def test_agrees_with_datetime_on_micropython(micropython):
    rng = random.Random(1)
    seconds = [rng.randrange(0, 2**33) for _ in range(500)] + [0, 2**31 - 1, 2**31, 951782400, 4107542400]
    dates = [(datetime(1970, 1, 1) + timedelta(seconds=count)).timetuple()[:6] for count in seconds]
    printed = micropython.run(
        "from sunward.civil import *\n"
        f"print(([from_seconds(s) for s in {seconds}], [to_seconds(*d) for d in {dates}]))"
    )
    assert eval(printed) == (dates, seconds)


@pytest.mark.parametrize(
    "date",
    [
        (2026, 2, 29),
        (2100, 2, 29),
        (2026, 13, 1),
        (2026, 0, 1),
        (2026, 4, 31),
        (2026, 12, 32),
        (2026, 1, 1, 24),
    ],
)
def test_impossible_dates_are_refused(date):
    with pytest.raises(ValueError, match="impossible date"):
        civil.to_seconds(*date)
