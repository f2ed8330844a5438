"""Stops whose length is in doubt."""

from collections.abc import Iterator
from datetime import datetime, timedelta

import numpy as np

from core.arrays import DAY, HOUR, IntArray
from core.history import Change
from core.ledger.clock import wall_time
from core.ledger.placing import ROUNDING, written_times
from core.messages import counted, in_a_sentence, message
from core.plant.periods import start_of
from core.problems.problem import Problem, Remedy, Survey, largest_alone

_NO_LENGTH = {
    "downtime": None,
    "repair_time": None,
    "down_end": None,
    "work_end": None,
    "ends_recorded": False,
}
_ESTIMATE_SHARE, _ESTIMATE_ROWS = 0.75, 20


def suspect_stops(survey: Survey) -> Iterator[Problem]:
    rows, stops = survey.ledger.rows, survey.ledger.stops
    suspect, hours = stops.first_row[stops.suspect], (rows.end - rows.start) / HOUR
    last_inside = dict(zip(suspect, stops.last_inside, strict=True))
    for group in largest_alone(suspect, hours[suspect]):
        scope = survey.scope(rows.position[group])
        inside = [_later_inside(survey, row, last_inside[row]) for row in group]
        if len(group) == 1:
            summary = message(
                "{asset}: a stop of {hours} h from {day} has {count} later breakdowns inside it.",
                asset=in_a_sentence(min(scope["assets"])),
                hours=hours[group[0]],
                day=_began(survey, group[0]).date(),
                count=len(inside[0]),
            )
        else:
            summary = message(
                "{count} more stops, of {hours} h in all, have later breakdowns inside them.",
                count=len(group),
                hours=hours[group].sum(),
            )
        cut = {
            name: _until(survey, row, later[0])
            for name, row, later in zip(scope["rows"], group, inside, strict=True)
        }
        yield Problem(
            f"suspect:{scope['rows'][0]}",
            summary,
            counted(
                "The order was probably left open. As it stands, the machine counts as down throughout.",
                "The orders were probably left open. As it stands, the machines count as down throughout.",
                len(group),
            ),
            survey.share_of_down_time(hours[group].sum()),
            (
                Remedy(
                    counted("End it at the next breakdown", "End each at the next breakdown", len(group)),
                    other=Change(cut),
                ),
                Remedy(
                    counted("Its length is not known", "Their lengths are not known", len(group)),
                    scope["rows"],
                    _without_length(survey, scope["rows"]),
                ),
                Remedy(
                    counted("It really was down throughout", "They really were down throughout", len(group)),
                    scope["rows"],
                    {"confirmed": True},
                ),
            ),
            members=len(group),
            **scope,
        )


def _without_length(survey: Survey, ids: list[int]) -> dict[str, object]:
    """A row dated only by its end must keep that end."""
    has_start = survey.log.loc[ids, ["down_start", "work_start"]].notna().any(axis=1).all()
    return dict(_NO_LENGTH) if has_start else {"downtime": None, "repair_time": None}


def _began(survey: Survey, row: int) -> datetime:
    return wall_time(survey.ledger.clock.wall(survey.ledger.rows.began[[row]])[0])


def _until(survey: Survey, row: int, later: int) -> dict[str, object]:
    """The correction that ends a placed row where a later one begins."""
    start, end = _began(survey, row), _began(survey, later)
    if dated := bool(survey.ledger.rows.dated[row]):
        start, end = start_of(start.date()), start_of(end.date())
    else:
        end = max(end - timedelta(minutes=1), start)  # or the two would merge into one failure
    return {**_NO_LENGTH, "down_start": start, "down_end": end, "start_is_date": dated, "end_is_date": dated}


def _later_inside(survey: Survey, row: int, last_inside: int) -> IntArray:
    """The placed rows that begin inside this one, on a later date."""
    days = survey.ledger.clock.wall(survey.ledger.rows.began[row : last_inside + 1]) // DAY
    return row + np.flatnonzero(days > days[0])


def open_orders(survey: Survey) -> Iterator[Problem]:
    rows, stops = survey.ledger.rows, survey.ledger.stops
    unsettled = (
        rows.open_order & stops.open_order[stops.of_row] & ~survey.log["confirmed"].to_numpy()[rows.position]
    )
    still_down, hours = np.flatnonzero(unsettled & rows.still_down), (rows.end - rows.start) / HOUR
    for group in largest_alone(still_down, hours[still_down]):
        scope = survey.scope(rows.position[group], until=survey.ledger.coverage.end)
        yield Problem(
            f"still_down:{scope['rows'][0]}",
            counted(
                "{assets}: the order of {day} has no end.",
                "{count} more recent orders have no end.",
                len(group),
                assets=sorted(scope["assets"])[:1],
                day=scope["span"].first_day,
            ),
            counted(
                "The machine counts as still down, for {hours} h so far.",
                "The machines count as still down, for {hours} h in all so far.",
                len(group),
                hours=hours[group].sum(),
            ),
            survey.share_of_down_time(hours[group].sum()),
            (
                Remedy(
                    counted(
                        "It runs again; the length is not known",
                        "They run again; the lengths are not known",
                        len(group),
                    ),
                    scope["rows"],
                    {"ends_recorded": False},
                ),
                Remedy(
                    counted("It is still down", "They are still down", len(group)),
                    scope["rows"],
                    {"confirmed": True},
                ),
            ),
            members=len(group),
            **scope,
        )
    if len(forgotten := np.flatnonzero(unsettled & ~rows.still_down)):
        scope = survey.scope(rows.position[forgotten])
        yield Problem(
            "never_closed",
            counted("{count} order was never closed.", "{count} orders were never closed.", len(forgotten)),
            message("Each counts as a failure and adds no hours, so availability is at most what is shown."),
            len(forgotten) / max(survey.totals["failures"], len(forgotten)),
            (
                Remedy(
                    message("Keep as failures of unknown length"), scope["rows"], {"ends_recorded": False}
                ),
                Remedy(message("Treat as cancelled"), scope["rows"], {"cancelled": True}),
            ),
            **scope,
        )


def contradicted_durations(survey: Survey) -> Iterator[Problem]:
    ledger, log = survey.ledger, survey.log
    stated = (
        log["downtime"].gt(0)
        & log["stopped"]
        & ~log[["cancelled", "confirmed", "start_is_date", "end_is_date"]].any(axis=1)
    )
    positions = np.flatnonzero(stated)
    written, machine = written_times(log.iloc[positions], ledger.clock), ledger.machines.of_row[positions]
    required = ledger.required(machine, written.end) - ledger.required(machine, written.start)
    off = np.minimum(abs(written.downtime - required), abs(written.downtime - (written.end - written.start)))
    if (wrong := off > ROUNDING).any():
        scope = survey.scope(positions[wrong])
        yield Problem(
            "contradiction",
            counted(
                "{count} stated duration contradicts its start and end.",
                "{count} stated durations contradict their start and end.",
                wrong.sum(),
            ),
            message(
                "They differ by {hours} h in all. Fiabo takes the shorter of the two.",
                hours=off[wrong].sum() / HOUR,
            ),
            survey.share_of_down_time(off[wrong].sum() / HOUR),
            (
                Remedy(message("Trust the durations"), scope["rows"], {"down_end": None, "work_end": None}),
                Remedy(message("Trust the start and end"), scope["rows"], {"downtime": None}),
            ),
            **scope,
        )


def estimated_durations(survey: Survey) -> Iterator[Problem]:
    log, rows = survey.log, survey.ledger.rows
    stated = log["downtime"].where(log["downtime"] > 0).fillna(log["repair_time"]).to_numpy()[rows.position]
    # Where a start and an end bear a duration out, it was measured.
    has_both = log[["down_start", "work_start"]].notna().any(axis=1) & log[
        ["down_end", "work_end"]
    ].notna().any(axis=1)
    candidates = (stated > 0) & ~(has_both.to_numpy()[rows.position] & ~rows.dated)
    values, counts = np.unique(stated[candidates], return_counts=True)
    if candidates.sum() >= _ESTIMATE_ROWS and counts.max() >= _ESTIMATE_SHARE * candidates.sum():
        usual = values[counts.argmax()]
        scope = survey.scope(rows.position[candidates & (stated == usual)])
        yield Problem(
            "estimates",
            message(
                "{count} of {total} durations are exactly {hours} h.",
                count=counts.max(),
                total=candidates.sum(),
                hours=usual,
            ),
            message("They look like estimates, not measurements. MTTR, MDT and availability rest on them."),
            survey.share_of_down_time(usual * counts.max()),
            (
                Remedy(
                    message("Treat their length as not known"),
                    scope["rows"],
                    {"downtime": None, "repair_time": None},
                ),
                Remedy(message("Keep them as they are")),
            ),
            **scope,
        )


def missing_repair_times(survey: Survey) -> Iterator[Problem]:
    if survey.totals["repair_time_share"] == 0:
        yield Problem(
            "no_repair_times",
            message("The log gives whole stops, and no repair times."),
            message(
                "MTTR then equals MDT, and waiting cannot be told from repair. "
                "Export the start of work or the repair time as well to see it."
            ),
            0,
            (Remedy(message("Our log does not record them")),),
        )


def missing_lengths(survey: Survey) -> Iterator[Problem]:
    if survey.totals["failures"] and not survey.totals["measured_failures"]:
        yield Problem(
            "no_lengths",
            message("The log dates its failures, and gives no length for them."),
            message(
                "Availability, MTTR and MDT cannot be known. Export the end of each stop, or its duration, "
                "as well to see them."
            ),
            0,
            (Remedy(message("Our log does not record them")),),
        )
