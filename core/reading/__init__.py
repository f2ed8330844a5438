"""Reading a spreadsheet as it is: bytes, then sheets of text, a recognised table, and interventions."""

from core.reading.containers.source import Source, open_source
from core.reading.log import Log, read_log
from core.reading.meters import read_meter_readings
from core.reading.options import CellFix, NeedsAnswer, ReadOptions, ValueRule
from core.reading.register import read_register

__all__ = [
    "CellFix",
    "Log",
    "NeedsAnswer",
    "ReadOptions",
    "Source",
    "ValueRule",
    "open_source",
    "read_log",
    "read_meter_readings",
    "read_register",
]
