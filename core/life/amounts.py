"""Ages as they appear in sentences."""

from core.messages import Message, message


def about(value: float, unit: str, digits: int = 3) -> Message | float:
    """An estimate to a few digits, with its unit if it has one."""
    rounded = float(f"{value:.{digits}g}")
    rounded = int(rounded) if rounded.is_integer() else rounded
    return message("{value} {unit}", value=rounded, unit=unit) if unit else rounded


def as_tabled(value: float, unit: str) -> Message | float:
    """A figure that a table or a tile also shows: as there, its whole part is not rounded."""
    return about(value, unit, max(3, len(f"{value:.0f}")))
