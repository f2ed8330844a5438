"""Reading a spreadsheet as it is: bytes, then sheets of text, a recognised table, and interventions."""

from core.reading.containers.limits import MAX_BYTES
from core.reading.containers.source import Source, open_source
from core.reading.fields import FIELD_LABELS, FIELDS_TO_MAP, template_columns
from core.reading.log import Log, read_log
from core.reading.meters import read_meter_readings
from core.reading.options import DATE_ORDERS, OUTCOMES, UNITS, CellFix, NeedsAnswer, ReadOptions, ValueRule
from core.reading.register import read_register
from core.reading.sheets import layout_of
from core.reading.units import UNIT_NAMES

__all__ = [
    "DATE_ORDERS",
    "FIELDS_TO_MAP",
    "FIELD_LABELS",
    "MAX_BYTES",
    "OUTCOMES",
    "UNITS",
    "UNIT_NAMES",
    "CellFix",
    "Log",
    "NeedsAnswer",
    "ReadOptions",
    "Source",
    "ValueRule",
    "layout_of",
    "open_source",
    "read_log",
    "read_meter_readings",
    "read_register",
    "template_columns",
]
