"""The fields that a column can be mapped to."""

from collections.abc import Mapping, Sequence

from core.messages import Message, message
from core.plant.fields import FIELDS

FIELD_LABELS: Mapping[str, Message] = {
    **{name: field.label for name, field in FIELDS.items() if field.is_typed},
    # These help to read a row, and are not stored.
    "planned_start": message("Planned start"),
    "order_end": message("End of the order, perhaps not of the stop"),
    "preventive": message("Preventive (yes or no)"),
    "condition": message("Whether the machine ran"),
    "stop_reason": message("Reason for a stop, empty while the machine runs"),
    "department": message("Department that answers for the stop"),
    "location": message("Location, for rows with no asset"),
    "planned_downtime": message("Planned downtime, beside the unplanned"),
    "stop_count": message("Number of stops in the row"),
    "duration_unit": message("Unit of the downtime"),
    "is_task": message("Task of another order (yes or no)"),
    "part_reference": message("Part's reference"),
    "part_quantity": message("Part's quantity"),
    "part_price": message("Part's unit price"),
    "part_total": message("Part's total price"),
}
FIELDS_TO_MAP = tuple(FIELD_LABELS)


def mapped_columns(columns: Mapping[str, Sequence[str]]) -> set[str]:
    """All those that hold a field."""
    return {column for group in columns.values() for column in group}
