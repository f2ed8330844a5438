"""How failures depend on age, and what to do about it. docs/reliability.md states the methods.

`study` takes a ledger to every answer in one call. Beneath it, records come in three shapes: `Ages`, of
repaired machines at each failure; `Lives`, of units that fail once; and `AgeClasses`, of failures already
counted by age. Ages are in the record's `unit`, rates are per that unit, and bounds are two-sided at 90 %.
A result's `verdict` is its answer in a sentence, to be shown with its `notes` or `assumptions`.
"""

from core.life.decisions.replacement import cheapest_age
from core.life.laws.distributions import Weibull
from core.life.laws.estimates import NoFit
from core.life.laws.fitting import Fit, fit_law, fit_laws
from core.life.laws.weibull_fits import weibull_by_machine
from core.life.phases.fleet import fleet_phases
from core.life.records.ages import ages
from core.life.records.lives import Lives, lives, lives_of
from core.life.studies import Study, study, study_of_table

__all__ = [
    "Fit",
    "Lives",
    "NoFit",
    "Study",
    "Weibull",
    "ages",
    "cheapest_age",
    "fit_law",
    "fit_laws",
    "fleet_phases",
    "lives",
    "lives_of",
    "study",
    "study_of_table",
    "weibull_by_machine",
]
