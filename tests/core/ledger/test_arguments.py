"""What a program may get wrong when it calls core."""

import pytest

from core.ledger import evidence, kpis
from core.life import fit_law, lives_of, study
from core.losses import losses_of, pareto
from core.messages import FiaboError
from tests.logs import APRIL, ledger_of, stop

LEDGER = ledger_of(stop("2025-04-02 08:00", downtime=20))


@pytest.mark.parametrize(
    ("call", "choice"),
    [
        (lambda: kpis(LEDGER, per="day"), "week, month"),
        (lambda: evidence(LEDGER, "mtbf", APRIL), "mtbf_h"),
        (lambda: fit_law(lives_of([1, 2]), "normal"), "lognormal"),
        (lambda: pareto(losses_of(LEDGER, APRIL), by="machine"), "asset"),
        (lambda: pareto(losses_of(LEDGER, APRIL), measure="hours"), "down_h"),
    ],
)
def test_unknown_choice_is_refused_with_the_known_ones(call, choice):
    with pytest.raises(FiaboError, match=choice):
        call()


def test_machine_named_twice_is_pooled_once():
    pooled = kpis(LEDGER, by="plant", assets=["A", "A"]).iloc[0]
    assert (pooled["uptime_h"], pooled["failures"]) == study(LEDGER, ["A", "A"]).running == (700, 1)
