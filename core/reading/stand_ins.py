"""What stands in for a time that a log lacks. What each column is, is settled before, and apart.

A log with no start at all is dated by its requests, else by its planned dates. Planned dates and estimated
lengths never give a downtime.
"""

from collections.abc import Mapping, Sequence

from core.messages import Message, message

Columns = Mapping[str, Sequence[str]]
_STARTS, _ENDS = ("down_start", "work_start"), ("down_end", "work_end")
_BY_PLAN = message("The log has only planned dates. “{column}” dates each row, and gives no length.")
# In order: the field, what stands in for it, the fields that must all be lacking, and what the user is told.
_STAND_INS = (
    (
        "down_start",
        "requested",
        _STARTS,
        message("The log has no other start, so stops begin at the request date, “{column}”."),
    ),
    ("down_end", "order_end", _ENDS, None),
    (
        "down_end",
        "closed",
        _ENDS,
        message("The log has no other end, so stops end at the closing date, “{column}”."),
    ),
    ("down_start", "planned_start", (*_STARTS, *_ENDS), _BY_PLAN),
    ("down_start", "due", (*_STARTS, *_ENDS), _BY_PLAN),
    ("due", "planned_start", ("due",), None),
    ("closed", "order_end", ("closed",), None),
)


def stand_ins(columns: Columns) -> dict[str, str]:
    """For each field that the log lacks, the one that serves instead. A field said to be absent stays so."""
    found: dict[str, str] = {}
    for field, other, lacking, _notice in _STAND_INS:
        if (
            columns.get(other)
            and field not in columns
            and not any(columns.get(name) or name in found for name in lacking)
        ):
            found[field] = other
    return found


def stand_in_notices(columns: Columns) -> list[Message]:
    used = stand_ins(columns)
    return [
        Message(notice.text, {"column": columns[other][0]})
        for field, other, _lacking, notice in _STAND_INS
        if notice and used.get(field) == other
    ]
