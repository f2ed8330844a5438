"""How failures depend on age, and what to do about it. docs/reliability.md states the methods.

`study` takes a ledger to every answer in one call. Beneath it, data comes in three shapes:

- `Ages`, from `ages`: repaired machines and their age at each failure. For `bathtub`, `fleet_phases`,
  `trend`, `forecast`, `mean_cumulative`, `life_fit_warning` and `bayesian_update`.
- `Lives`, from `lives`, `first_lives` or `read_life_data`: units that fail once. For `fit_laws`,
  `kaplan_meier`, `mttf`, `suggest_policy` and `bathtub`.
- `AgeClasses`, from `read_life_data`: failures already counted by age. For `bathtub`.

`life_table` takes all three. Ages are in the data's `unit`, rates are per that unit, and bounds are
two-sided at 90 %. A result's `verdict` is its answer in a sentence, to be shown with its `notes` or
`assumptions`.
"""

from core.life.decisions.given import Given, Subject
from core.life.decisions.mission import MissionTarget, mission_reliability, mission_target
from core.life.decisions.policy import POLICIES, Policy, drift_share, suggest_policy
from core.life.decisions.replacement import Replacement, cheapest_age, replacement
from core.life.decisions.spares import Spares, binomial_spares, forecast_spares, poisson_spares, spares_by_age
from core.life.laws.distributions import LAWS, Exponential, Law, LawName, Lognormal, Weibull
from core.life.laws.estimates import NoFit
from core.life.laws.fitting import Fit, Ranking, fit_law, fit_laws
from core.life.laws.probability_plot import ProbabilityPlot, probability_plot
from core.life.laws.weibull_fits import weibull_by_machine
from core.life.phases.bathtub import Bathtub, Stretch, bathtub
from core.life.phases.cuts import PHASES
from core.life.phases.fleet import fleet_phases
from core.life.phases.threshold import Crossing, threshold_crossing
from core.life.records.ages import Ages, ages
from core.life.records.classes import ClassRule, rate_by_age
from core.life.records.life_table import AgeClasses, LifeTable, age_classes, life_table
from core.life.records.lives import Lives, as_histories, first_lives, lives, lives_of
from core.life.records.parts import components, failure_modes, relatives
from core.life.records.survival import MeanLife, kaplan_meier, mttf
from core.life.records.tables import holds_life_data, read_life_data, read_life_groups
from core.life.repairs.bayes import Belief, Update, bayesian_update, family_prior, maker_prior
from core.life.repairs.cumulative import mean_cumulative
from core.life.repairs.forecast import Forecast, forecast
from core.life.repairs.maintainability import Durations, Maintainability, maintainability
from core.life.repairs.renewal import life_fit_warning
from core.life.repairs.trend import TRENDS, PowerLaw, Trend, trend
from core.life.studies import Study, study, study_of_table

__all__ = [
    "LAWS",
    "PHASES",
    "POLICIES",
    "TRENDS",
    "AgeClasses",
    "Ages",
    "Bathtub",
    "Belief",
    "ClassRule",
    "Crossing",
    "Durations",
    "Exponential",
    "Fit",
    "Forecast",
    "Given",
    "Law",
    "LawName",
    "LifeTable",
    "Lives",
    "Lognormal",
    "Maintainability",
    "MeanLife",
    "MissionTarget",
    "NoFit",
    "Policy",
    "PowerLaw",
    "ProbabilityPlot",
    "Ranking",
    "Replacement",
    "Spares",
    "Stretch",
    "Study",
    "Subject",
    "Trend",
    "Update",
    "Weibull",
    "age_classes",
    "ages",
    "as_histories",
    "bathtub",
    "bayesian_update",
    "binomial_spares",
    "cheapest_age",
    "components",
    "drift_share",
    "failure_modes",
    "family_prior",
    "first_lives",
    "fit_law",
    "fit_laws",
    "fleet_phases",
    "forecast",
    "forecast_spares",
    "holds_life_data",
    "kaplan_meier",
    "life_fit_warning",
    "life_table",
    "lives",
    "lives_of",
    "maintainability",
    "maker_prior",
    "mean_cumulative",
    "mission_reliability",
    "mission_target",
    "mttf",
    "poisson_spares",
    "probability_plot",
    "rate_by_age",
    "read_life_data",
    "read_life_groups",
    "relatives",
    "replacement",
    "spares_by_age",
    "study",
    "study_of_table",
    "suggest_policy",
    "threshold_crossing",
    "trend",
    "weibull_by_machine",
]
