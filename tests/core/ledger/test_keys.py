"""Searching for thousands of machines in step, against one search at a time."""

from bisect import bisect_left
from datetime import date

import numpy as np
import pandas as pd
import pytest

from benchmarks.measure import random_log
from core.ledger import build_ledger, kpis
from core.ledger.keys import KeyIndex, keys
from core.plant import Period, Plant


@pytest.mark.parametrize("size", [0, 1, 2, 63, 64, 65, 5_000])
@pytest.mark.parametrize("groups", [1, 3, 400])
def test_counts_with_ties_empty_groups_and_keys_beyond_both_ends(size, groups):
    random = np.random.default_rng([size, groups])
    crowded = (groups * random.random(size) ** 4).astype(np.int64) - 1
    ascending = np.sort(keys(crowded, random.integers(-20, 20, size)))
    at = keys(random.integers(-3, groups + 2, (1_000, 1)), random.integers(-22, 22, (1_000, 3)))
    expected = [[bisect_left(ascending, key) for key in row] for row in at]
    assert KeyIndex(ascending).count_below(at).tolist() == expected


def test_a_large_plant_at_once_has_the_figures_of_its_machines_a_few_at_a_time():
    ledger, period = (
        build_ledger(Plant(random_log(30_000))),
        Period.between(date(2017, 3, 8), date(2021, 6, 9)),
    )
    names = ledger.machines.names.tolist()
    few = (kpis(ledger, period, assets=names[first : first + 400]) for first in range(0, len(names), 400))
    pd.testing.assert_frame_equal(kpis(ledger, period), pd.concat(few, ignore_index=True), check_exact=True)
