"""Time that counts as up time although the log may say nothing about it."""

from collections.abc import Iterator, Mapping
from datetime import date, timedelta

import numpy as np
import pandas as pd

from core.arrays import HOUR, IntArray
from core.history import Change
from core.history.corrections import DELETED
from core.ledger import Ledger
from core.ledger.clock import wall_seconds, wall_time
from core.ledger.service import record_spans
from core.ledger.totals import pooled_totals
from core.messages import Message, counted, in_a_sentence, message
from core.plant import Period
from core.plant.interventions import first_time
from core.plant.periods import end_of
from core.problems.problem import Problem, Remedy, Survey, largest_alone

_CHANCE_OF_SILENCE = 1e-3
_NAMED = 3


def future_dates(survey: Survey) -> Iterator[Problem]:
    # A day's grace, since the plant's clock may be ahead of this one.
    log, limit = survey.log, end_of(survey.now.date() + timedelta(days=1))
    starts_later = first_time(log) >= limit
    ends_later = log[["down_end", "work_end"]].ge(limit).any(axis=1) & ~starts_later
    weight = max(1 - (limit - survey.ledger.coverage.start) / timedelta(days=survey.ledger.coverage.days), 0)
    consequence = message(
        "The log then seems to cover time that has not yet passed, and counts it as up time."
    )
    if starts_later.any():
        rows = log.index[starts_later].tolist()
        summary = counted(
            "{count} row is dated in the future.", "{count} rows are dated in the future.", len(rows)
        )
        remedy = Remedy(message("Leave them out"), rows, {DELETED: True})
        yield Problem("future_start", summary, consequence, min(weight, 1), (remedy,), rows)
    if ends_later.any():
        rows = log.index[ends_later].tolist()
        summary = counted("{count} row ends in the future.", "{count} rows end in the future.", len(rows))
        remedy = Remedy(message("Treat them as not yet closed"), rows, {"down_end": None, "work_end": None})
        yield Problem("future_end", summary, consequence, min(weight, 1), (remedy,), rows)


def service_dates_from_records(ledger: Ledger, machines: IntArray | None = None) -> Change:
    """Take the first or last record as the service date of machines whose records start late or end early."""
    records, entries = ledger.records, {}
    first, last = ledger.clock.wall(records.first), ledger.clock.wall(records.last)
    late, early = records.starts_late, records.ends_early
    if machines is None:
        # Once a long silence at one end is gone, a shorter one at the other may stand out.
        low, high = ledger.followed
        narrowed = np.where(late, records.first, low), np.where(early, records.last, high)
        again = record_spans(ledger.rows, ledger.machines, narrowed)
        late, early = late | again.starts_late, early | again.ends_early
    for machine in np.flatnonzero(late | early) if machines is None else machines:
        dates = {"in_service": (late, first), "retired": (early, last)}
        entries[ledger.machines.names[machine]] = {
            field: wall_time(times[machine]).date()
            for field, (doubtful, times) in dates.items()
            if doubtful[machine]
        }
    return Change(equipment=entries)


def doubtful_service_dates(survey: Survey) -> Iterator[Problem]:
    ledger, records = survey.ledger, survey.ledger.records
    machine = ledger.numbers()
    low, first, last, high = (
        ledger.required(machine, t)
        for t in (ledger.followed[0], records.first, records.last, ledger.followed[1])
    )
    hours = (
        np.where(records.starts_late, first - low, 0) + np.where(records.ends_early, high - last, 0)
    ) / HOUR
    doubtful = np.flatnonzero(records.starts_late | records.ends_early)
    for group in largest_alone(doubtful, hours[doubtful]):
        names = ledger.machines.names[group].tolist()
        dates = service_dates_from_records(ledger, group)
        yield Problem(
            f"service:{names[0]}",
            _service_summary(dates),
            message("As it stands, {hours} h without any record count as up time.", hours=hours[group].sum()),
            survey.share_of_up_time(hours[group].sum()),
            (
                Remedy(message("Take the records as service dates"), other=dates),
                Remedy(
                    message("In service all along"),
                    other=Change(equipment={name: {"service_confirmed": True} for name in names}),
                ),
            ),
            assets=frozenset(names),
            members=len(group),
            doubts_service_dates=True,
            by_asset={name: service_question(name, days) for name, days in dates.equipment.items()},
        )


def _service_summary(dates: Change) -> Message:
    """Asks only about the dates that the remedy would set."""
    (name, days), *others = dates.equipment.items()
    if others:
        return message(
            "{count} machines, such as {names}, have records that start late or end early.",
            count=len(dates.equipment),
            names=[in_a_sentence(each) for each in list(dates.equipment)[:_NAMED]],
        )
    return service_question(name, days)


def service_question(name: str, days: Mapping[str, date]) -> Message:
    """`days` is the machine's entry in `service_dates_from_records`."""
    asset, first, last = in_a_sentence(name), days.get("in_service"), days.get("retired")
    if not last:
        return message(
            "{asset} has no record before {day}. Was it commissioned then?", asset=asset, day=first
        )
    if not first:
        return message("{asset} has no record after {day}. Was it retired then?", asset=asset, day=last)
    return message(
        "{asset} has records only from {first} to {last}. Was it in service only then?",
        asset=asset,
        first=first,
        last=last,
    )


def silent_weeks(survey: Survey) -> Iterator[Problem]:
    ledger = survey.ledger
    edges = ledger.coverage.edges("week")
    times = wall_seconds(first_time(survey.log))
    records = np.histogram(times, wall_seconds(edges))[0]
    # Only the weeks with no record are looked into.
    machines, silent = ledger.numbers(), np.flatnonzero(records == 0)
    weeks = pd.DataFrame(0.0, range(len(records)), ["required_h", "uptime_h"])
    for stretch in np.split(silent, np.flatnonzero(np.diff(silent) > 1) + 1) if len(silent) else ():
        sums = pooled_totals(ledger, machines, edges[stretch[0] : stretch[-1] + 2])
        weeks.loc[stretch] = np.column_stack([sums[name][0] for name in weeks])
    # Records come in bursts, so the plant's usual share of empty weeks also limits how unlikely a silence is.
    empty = weeks["required_h"].to_numpy() > 0
    worked = empty | (records > 0)
    expected = weeks["required_h"] * records.sum() / max(survey.totals["required_h"], 1)
    run = pd.Series(np.cumsum(~empty))[empty]
    gaps = []
    for numbers in run.groupby(run).groups.values():
        usually_empty = (empty.sum() - len(numbers)) / max(worked.sum() - len(numbers), 1)
        chance = max(np.exp(-expected[numbers].sum()), usually_empty ** len(numbers) / 100)
        if chance * worked.sum() < 50 * _CHANCE_OF_SILENCE and weeks["uptime_h"][numbers].sum() > 0:
            gaps.append((numbers[0], numbers[-1] + 1))
    hours = np.array([weeks["uptime_h"][first:last].sum() for first, last in gaps])
    for group in largest_alone(np.arange(len(gaps)), hours):
        spans = [Period(edges[gaps[gap][0]], edges[gaps[gap][1]]) for gap in sorted(group)]
        days: dict[tuple[date, date], bool] = {(span.first_day, span.last_day): True for span in spans}
        yield Problem(
            f"silence:{spans[0].first_day}",
            counted(
                "No intervention begins, on any machine, from {first} to {last}.",
                "{count} more stretches of weeks have no record at all.",
                len(spans),
                first=spans[0].first_day,
                last=spans[0].last_day,
            ),
            message(
                "As it stands, that gives the machines {hours} h of up time in all.", hours=hours[group].sum()
            ),
            survey.share_of_up_time(hours[group].sum()),
            (
                Remedy(message("Closed, or not logged: leave that time out"), other=Change(gaps=days)),
                Remedy(message("It ran with no stop")),
            ),
            span=Period(spans[0].start, spans[-1].end),
            members=len(group),
        )


def rows_left_out(survey: Survey) -> Iterator[Problem]:
    log = survey.log
    corrective = (log["kind"] == "corrective") & ~log["cancelled"]
    left_out = np.flatnonzero(corrective & ~log["stopped"])
    if 2 * len(left_out) > corrective.sum():
        scope = survey.scope(left_out)
        yield Problem(
            "mostly_left_out",
            message(
                "{count} of {total} corrective rows are marked as not stopping the machine.",
                count=len(left_out),
                total=corrective.sum(),
            ),
            message("They are left out of every figure. Some sites never tick the breakdown box."),
            len(left_out) / corrective.sum(),
            (
                Remedy(message("Count them as breakdowns"), scope["rows"], {"stopped": True}),
                Remedy(message("The marks are right")),
            ),
            **scope,
        )
