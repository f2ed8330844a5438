"""Failure modes, effects and criticality analysis, checked against the log. See docs/systems.md."""

from core.fmeca.observed import Contradiction, Record, drafted
from core.fmeca.reading import read_fmeca
from core.fmeca.scales import Scales, standard_scales
from core.fmeca.sheet import Fmeca, Row

__all__ = ["Contradiction", "Fmeca", "Record", "Row", "Scales", "drafted", "read_fmeca", "standard_scales"]
