"""Failure modes, effects and criticality analysis, checked against the log. See docs/systems.md."""

from core.fmeca.scales import standard_scales
from core.fmeca.sheet import Fmeca, Row

__all__ = ["Fmeca", "Row", "standard_scales"]
