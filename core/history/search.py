"""Finding interventions."""

from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from core.history.rules import TESTED_FIELDS, Condition
from core.ledger import Ledger
from core.plant import Period
from core.plant.interventions import first_time


def search(
    ledger: Ledger, period: Period, assets: Sequence[str], kinds: Collection[str] = (), text: str = ""
) -> pd.DataFrame:
    """The period's rows that hold every word of `text`, whatever its case and accents; latest first.

    Besides those of the log, `kinds` may hold `extrinsic` and `left_out`.
    """
    log = ledger.plant.interventions
    dated = first_time(log)
    rows = log[
        np.isin(ledger.machines.of_row, ledger.numbers(assets))
        & dated.between(period.start, period.end, inclusive="left")
    ]
    if kinds:
        kind = (
            rows["kind"].astype("str").mask(rows["extrinsic"] & (rows["kind"] == "corrective"), "extrinsic")
        )
        rows = rows[kind.mask(rows["cancelled"] | ~rows["stopped"], "left_out").isin(kinds)]
    for word in text.split():
        rows = rows[
            np.any(
                [Condition(field, "contains", word).holds(rows) for field in ("ref", *TESTED_FIELDS)], axis=0
            )
        ]
    return rows.loc[dated[rows.index].sort_values(ascending=False, kind="stable").index]
