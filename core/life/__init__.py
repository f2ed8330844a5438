"""How failures depend on age, and the chance of getting through a mission."""

from core.life.ages import Ages, ages
from core.life.classes import rate_by_age
from core.life.mission import mission_reliability

__all__ = ["Ages", "ages", "mission_reliability", "rate_by_age"]
