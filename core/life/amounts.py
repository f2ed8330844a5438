"""Ages as they appear in sentences."""

from core.messages import Message, message


def about(value: float, unit: str) -> Message | float:
    """An estimate to three digits, with its unit if it has one."""
    rounded = float(f"{value:.3g}")
    rounded = int(rounded) if rounded.is_integer() else rounded
    return message("{value} {unit}", value=rounded, unit=unit) if unit else rounded
