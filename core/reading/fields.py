"""The fields that a column can be mapped to."""

from collections.abc import Mapping

from core.messages import Message, message

FIELD_LABELS: Mapping[str, Message] = {
    "asset": message("Asset"),
    "ref": message("Work order"),
    "kind": message("Kind of work"),
    "down_start": message("Stop start"),
    "down_end": message("Stop end"),
    "work_start": message("Work start"),
    "work_end": message("Work end"),
    "downtime": message("Downtime"),
    "repair_time": message("Repair time"),
    "stopped": message("Asset stopped (yes or no)"),
    "extrinsic": message("Outside cause (yes or no)"),
    "component": message("Component"),
    "failure_mode": message("Failure mode"),
    "cause": message("Cause"),
    "delay_reason": message("Reason for the wait"),
    "description": message("Description"),
    "technician": message("Technician"),
    "parts": message("Spare parts"),
    "cost": message("Cost"),
    "meter": message("Meter reading"),
    "onset": message("Sudden failure or drift"),
    "status": message("Status"),
    "cancelled": message("Cancelled (yes or no)"),
    "preventive": message("Preventive (yes or no)"),
    "requested": message("Request date"),
    "location": message("Location, for rows with no asset"),
    "labour_hours": message("Labour hours"),
    "planned_downtime": message("Planned downtime, beside the unplanned"),
    "duration_unit": message("Unit of the downtime"),
    "is_task": message("Task of another order (yes or no)"),
}
FIELDS_TO_MAP = tuple(FIELD_LABELS)

# In English, then in French.
_TEMPLATE = {
    "ref": ("Work order", "N° OT"),
    "asset": ("Asset", "Équipement"),
    "kind": ("Kind of work", "Type d'intervention"),
    "down_start": ("Stop start", "Début arrêt"),
    "work_start": ("Work start", "Début intervention"),
    "work_end": ("Work end", "Fin intervention"),
    "down_end": ("Stop end", "Fin arrêt"),
    "downtime": ("Downtime (h)", "Durée arrêt (h)"),
    "repair_time": ("Repair time (h)", "Temps de réparation (h)"),
    "stopped": ("Stopped", "Machine arrêtée"),
    "extrinsic": ("Outside cause", "Cause extérieure"),
    "component": ("Component", "Organe"),
    "failure_mode": ("Failure mode", "Mode de défaillance"),
    "cause": ("Cause", "Cause"),
    "delay_reason": ("Delay reason", "Motif d'attente"),
    "description": ("Description", "Description"),
    "technician": ("Technician", "Intervenant"),
    "parts": ("Spare parts", "Pièces de rechange"),
    "cost": ("Cost", "Coût"),
    "meter": ("Meter", "Compteur"),
}


def template_columns(language: str) -> dict[str, str]:
    """For each field of the template workbook, a header that is recognised, in `en` or `fr`."""
    return {field: french if language == "fr" else english for field, (english, french) in _TEMPLATE.items()}
