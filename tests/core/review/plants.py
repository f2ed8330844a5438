"""Plants with a regular past, whose expected figures can be worked out by hand."""

from datetime import datetime, timedelta

from core.plant import Period
from tests.logs import ledger_of, stop

MONDAY = datetime(2024, 4, 1)
LAST = 52  # 2025-W14


def week(number):
    return Period(MONDAY + timedelta(weeks=number), MONDAY + timedelta(weeks=number + 1))


def failures(asset, weeks, count=1, hours=2.0, **fields):
    """So many in each of these weeks, 12 hours apart from Monday noon."""
    starts = [week(n).start + timedelta(hours=12 * k) for n in weeks for k in range(1, count + 1)]
    return [stop(f"{start:%Y-%m-%d %H:%M}", asset=asset, downtime=hours, **fields) for start in starts]


def plant_up_to(last, *rows, **settings):
    return ledger_of(*rows, covers=Period(MONDAY, week(last).end), **settings)
