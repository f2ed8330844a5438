"""Saying which columns were passed over, when they could change the figures."""

from collections.abc import Iterator, Mapping

from core.messages import Message, message
from core.plant.fields import DURATIONS
from core.reading.evidence import Match
from core.reading.fields import FIELD_LABELS, mapped_columns
from core.reading.profile import Profile
from core.reading.sums import same_but_for_unit
from core.reading.units import header_unit
from core.reading.value_cues import NOT_AN_EVENT
from core.reading.vocabulary.headers import ideas_of, roles

Columns = Mapping[str, tuple[str, ...]]
Profiles = Mapping[str, Profile]

_LIKELY = 70
_PLAIN = 80
_ENDS = ("down_end", "work_end")
# The roles whose loss would change the figures, and the fields that make up for each.
_NEEDED = {"down_start": (), "start": (), "down_end": _ENDS, "end": _ENDS, "downtime": ("downtime",)}


def unused_notices(columns: Columns, candidates: list[Match], free: Profiles) -> list[Message]:
    """`free` are the columns that the user did not choose."""
    used = mapped_columns(columns)
    unused = {column: profile for column, profile in free.items() if column not in used and not profile.empty}
    downtime = tuple(column for column in columns.get("downtime", ()) if column in free)
    return [
        *_other_lengths(downtime, candidates, unused),
        *_unreadable(columns, candidates, unused),
        *_possible_ends(columns, unused),
        *_possible_kinds(columns, unused),
    ]


def _other_lengths(downtime: tuple[str, ...], candidates: list[Match], unused: Profiles) -> Iterator[Message]:
    if len(downtime) > 1:
        yield message("These columns were added up to give the downtime: {names}.", names=downtime)
    if not downtime or "total" in ideas_of(downtime[0]):
        return
    lengths = [match.column for match in candidates if match.role == "downtime" and match.score >= _LIKELY]
    if others := [
        column
        for column in lengths
        if column in unused
        and (header_unit(column) == header_unit(downtime[0]) or not same_but_for_unit(column, downtime[0]))
    ]:
        yield message(
            "These lengths are not counted: {names}. To use one, choose it as the downtime or the repair "
            "time.",
            names=others,
        ).settled_by(map={"FIELD": "COLUMN"})


def _unreadable(columns: Columns, candidates: list[Match], unused: Profiles) -> Iterator[Message]:
    """A header that plainly names a start, an end or a downtime, over values that are no such thing."""
    understood = {match.column for match in candidates if match.role.split()[0] in _NEEDED}
    for column, profile in unused.items():
        scores = {name: roles("roles")[name].score(column) for name in _NEEDED}
        role = max(scores, key=scores.__getitem__)
        missed = scores[role] >= _PLAIN and not any(name in columns for name in _NEEDED[role])
        if missed and not (column in understood or profile.no_moment or profile.answers == 1):
            yield message(
                "“{column}” is not used, because values such as “{value}” cannot be read as: {field}. "
                "Correct them in the file if it holds that.",
                column=column,
                value=profile.cells.iloc[0][:60],
                field=FIELD_LABELS[role if role in FIELD_LABELS else f"down_{role}"],
            )


def _possible_ends(columns: Columns, unused: Profiles) -> Iterator[Message]:
    if any(name in columns for name in (*_ENDS, *DURATIONS, "estimated_hours")):
        return
    if times := [
        column
        for column, profile in unused.items()
        if not ideas_of(column) & NOT_AN_EVENT
        and profile.dates + profile.clocks > 0.8
        and not profile.moments.numeric.any()
    ]:
        yield message(
            "No end and no downtime were found. If one of these holds either, choose it: {names}.",
            names=times,
        ).settled_by(map={"down_end": "COLUMN"})


def _possible_kinds(columns: Columns, unused: Profiles) -> Iterator[Message]:
    if any(name in columns for name in ("kind", "preventive", "planned_downtime")):
        return
    for column, profile in unused.items():
        if roles("roles")["kind"].score(column) >= _LIKELY and 1 < profile.distinct <= 60:
            yield message(
                "No column gives the kind of work. If “{column}” tells failures from other stops, choose it.",
                column=column,
            ).settled_by(map={"kind": "COLUMN"})
            return
