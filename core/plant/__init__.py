"""What Fiabo knows of a plant: its interventions, its equipment and its settings."""

from core.plant.calendar import Calendar
from core.plant.equipment import equipment_frame
from core.plant.interventions import interventions_frame
from core.plant.periods import Period
from core.plant.plant import Plant, readings_frame
from core.plant.settings import Settings

__all__ = [
    "Calendar",
    "Period",
    "Plant",
    "Settings",
    "equipment_frame",
    "interventions_frame",
    "readings_frame",
]
