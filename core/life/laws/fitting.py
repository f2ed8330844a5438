"""Life laws fitted to lives, ranked, and put into words."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.life.amounts import about
from core.life.confidence import Bounds
from core.life.laws import estimates
from core.life.laws.distributions import LAWS, Law, LawName, Weibull
from core.life.laws.estimates import Estimate, NoFit
from core.life.records.lives import Lives
from core.messages import Message, check_choice, message

_ESTIMATORS: dict[LawName, Callable[[Lives], Estimate]] = {
    "exponential": estimates.exponential,
    "weibull": estimates.weibull,
    "weibull3": estimates.weibull3,
    "lognormal": estimates.lognormal,
}
_AS_GOOD_WITHIN = 2  # of AICc
_CURVE_POINTS = 200


@dataclass(frozen=True)
class Fit:
    name: LawName
    law: Law
    bounds: dict[str, Bounds]  # at 90 %, by parameter
    b10_bounds: Bounds | None  # for the exponential and the two-parameter Weibull
    log_likelihood: float
    failures: int
    suspensions: int
    wears_out: bool  # the law is not exponential, and the bounds of the two-parameter β lie above 1
    unit: str

    @property
    def parameters(self) -> dict[str, float]:
        return self.law.parameters

    @property
    def shows_age(self) -> bool:
        """Whether the bounds of a Weibull β leave out 1."""
        low, high = self.bounds.get("beta", (1, 1))
        return not low <= 1 <= high

    @property
    def mean_life(self) -> float:
        return self.law.mean

    @property
    def b10(self) -> float:
        """The age by which one unit in ten has failed."""
        return float(self.law.quantile(0.1))

    @property
    def aicc(self) -> float:
        """Akaike's criterion, corrected for few failures. Lower is better."""
        size = len(self.bounds)
        return 2 * (size - self.log_likelihood) + 2 * size * (size + 1) / max(self.failures - size - 1, 0.5)

    def curves(self, age: float = 0, until: float | None = None) -> pd.DataFrame:
        """`time` from `age` on, with `reliability`, `failure_probability`, `density` and `failure_rate`.

        They are those of a unit that has reached `age`. By default they run until 99 % have failed.
        """
        if until is None:
            left = max(0.01 * float(self.law.reliability(age)), 1e-15)
            until = max(float(self.law.quantile(1 - left)), 1.05 * age)
        time = np.linspace(age, until, _CURVE_POINTS)
        reliability, rate = self.law.reliability(time - age, age), self.law.hazard(time)
        rate = np.where(np.isfinite(rate), rate, np.nan)
        columns = {"reliability": reliability, "failure_probability": 1 - reliability}
        return pd.DataFrame({"time": time, **columns, "density": rate * reliability, "failure_rate": rate})

    @property
    def meaning(self) -> tuple[Message, ...]:
        """The parameters in plain words, the most telling first."""
        summary = message(
            "One unit in ten fails by {b10}, and the mean life is {mean}.",
            b10=about(self.b10, self.unit),
            mean=about(self.mean_life, self.unit),
        )
        if self.name == "exponential":
            return message("Under this law, an old unit is as likely to fail as a new one."), summary
        if not isinstance(self.law, Weibull):
            median = about(float(self.law.quantile(0.5)), self.unit)
            return message("Half of the units fail by {median}.", median=median), summary
        scale = message(
            "η: 63 % of the units fail by {age}.", age=about(self.law.gamma + self.law.eta, self.unit)
        )
        words = [_shape_in_words(self.law.beta, *self.bounds["beta"]), scale, summary]
        if self.law.gamma:
            words.append(message("γ: no unit fails before {age}.", age=about(self.law.gamma, self.unit)))
        return tuple(words)


@dataclass(frozen=True)
class Ranking:
    fits: dict[LawName, Fit]  # the best first
    reasons: dict[LawName, Message]  # for each law that has no fit

    @property
    def best(self) -> Fit | None:
        return next(iter(self.fits.values()), None)

    @property
    def table(self) -> pd.DataFrame:
        """`law`, `log_likelihood`, `aicc`, `behind` (the best, in AICc), `mean_life` and `b10`."""
        columns = ["log_likelihood", "aicc", "mean_life", "b10"]
        rows = [[name, *(getattr(fit, column) for column in columns)] for name, fit in self.fits.items()]
        table = pd.DataFrame(rows, columns=["law", *columns])
        table.insert(3, "behind", table["aicc"] - table["aicc"].min())
        return table

    @property
    def refusals(self) -> list[Message]:
        return [
            message("{label}: {value}", label=LAWS[name], value=why) for name, why in self.reasons.items()
        ]

    @property
    def verdict(self) -> Message:
        if not (best := self.best):
            return next(iter(self.reasons.values()))
        _best, *others = self.fits.values()
        if not others:
            return message("Only one law can be fitted: {law}.", law=LAWS[best.name])
        if close := [LAWS[fit.name] for fit in others if fit.aicc - best.aicc < _AS_GOOD_WITHIN]:
            return message("Best fit: {law}. About as good: {others}.", law=LAWS[best.name], others=close)
        return message("Best fit: {law}.", law=LAWS[best.name])


def fit_law(lives: Lives, name: LawName = "weibull") -> Fit:
    """One law by maximum likelihood. Raises `NoFit`, a `FiaboError`, with the reason if there is none."""
    check_choice(name, LAWS)
    found = _ESTIMATORS[name](lives)
    return Fit(
        name=name,
        law=found.law,
        bounds=found.bounds,
        b10_bounds=found.b10_bounds,
        log_likelihood=found.log_likelihood,
        failures=lives.failures,
        suspensions=lives.suspensions,
        wears_out=name != "exponential" and _shows_wear(lives),
        unit=lives.unit,
    )


def fit_laws(lives: Lives) -> Ranking:
    """Every law, ranked by AICc. A law that has no fit gets its reason and does not stop the others."""
    fits, reasons = [], {}
    for name in LAWS:
        try:
            fits.append(fit_law(lives, name))
        except NoFit as refusal:
            reasons[name] = refusal.reason
    return Ranking({fit.name: fit for fit in sorted(fits, key=lambda fit: fit.aicc)}, reasons)


def _shows_wear(lives: Lives) -> bool:
    try:
        return estimates.weibull(lives).bounds["beta"][0] > 1
    except NoFit:
        return False


def _shape_in_words(beta: float, low: float, high: float) -> Message:
    shape = message("β is {beta} (between {low} and {high})", beta=beta, low=low, high=high)
    if low > 1:
        return message("{shape}: the older a unit, the likelier it is to fail. That is wear.", shape=shape)
    if high < 1:
        return message(
            "{shape}: a unit is likeliest to fail soon after it is fitted or repaired.", shape=shape
        )
    return message("{shape}: these failures do not show that age matters.", shape=shape)
