"""How a system's parts and figures are named and written."""

import math

from core.messages import message
from core.systems import Gate
from dashboard.language import MISSING, Language

MODEL_KINDS = {"diagram": message("Block diagram"), "tree": message("Fault tree")}
GATES = {
    "series": message("Series: all are needed"),
    "parallel": message("Parallel: one is enough"),
    "k_of_n": message("k out of n are needed"),
    "network": message("Network, such as a bridge"),
    "or": message("OR: any one causes it"),
    "and": message("AND: all together cause it"),
    "at_least": message("At least k out of n cause it"),
    "not": message("NOT: its input does not occur"),
    "xor": message("XOR: one or the other, not both"),
}
_GATE_SIGNS = {"or": message("OR"), "and": message("AND"), "not": message("NOT"), "xor": message("XOR")}
SOURCES = {
    "measured": message("Measured rate"),
    "bayesian": message("Bayesian rate"),
    "fitted": message("Fitted law"),
    "typed": message("Typed in"),
}
FIGURES = {
    "name": message("Name"),
    "time": message("Mission (h)"),
    "reliability": message("Reliability"),
    "failure_probability": message("Failure probability"),
    "minimal_cut_sets": message("Minimal cut sets"),
    "mttf": message("MTTF (h)"),
    "availability": message("Availability"),
    "birnbaum": message("Birnbaum"),
    "fussell_vesely": message("Fussell-Vesely"),
    "criticality": message("Criticality importance"),
    "failed_given_top": message("Failed, if the system has"),
    "elements": message("Minimal cut set"),
    "probability": message("Probability"),
}
_MOST_DECIMALS = 8


def gate_sign(language: Language, gate: Gate) -> str:
    return language.say(_GATE_SIGNS.get(gate.kind) or message("{k} out of {n}", k=gate.k, n=len(gate.inputs)))


def chance(language: Language, fraction: float, decimals: int = 1) -> str:
    """A percentage with the decimals that tell it from 0 and from 100: 99.9937 %."""
    gap = min(fraction, 1 - fraction)
    if not gap > 0:
        return language.percent(fraction, 0)
    if fraction < 1e-5:
        return small_number(language, fraction)
    return language.percent(fraction, min(max(math.ceil(-math.log10(gap)) - 1, decimals), _MOST_DECIMALS))


def small_number(language: Language, value: float, digits: int = 3) -> str:
    """With a power of ten where the zeros would be too many to count."""
    if not math.isfinite(value):
        return MISSING
    if value == 0 or abs(value) >= 1e-4:
        return language.number(value, digits)
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{language.number(float(mantissa), digits)}e{int(exponent)}"
