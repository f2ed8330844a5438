"""Reading a spreadsheet as it is: bytes, then sheets of text, a recognised table, and interventions.

Each cue gives `Evidence` on one meaning of one column: its header (`column_cues`), its values (`value_cues`),
or the other columns (`span_cues`). `evidence` assigns all roles together, `stand_ins` holds the fallbacks in
order, and `checks` tests the result. If that makes no sense, as when a quarter of the rows have no asset, the
next best reading is tried, and `rivals` asks what stays in doubt. Where no header is known, the values
propose the asset and the dates, and the user confirms.
"""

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
