"""Which columns of a table hold which fields of a log."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from core.messages import Message, message
from core.plant.equipment import name_key
from core.plant.fields import DURATIONS, EDGES, UNTYPED
from core.reading.asset_columns import asset_columns
from core.reading.column_cues import FEW_KINDS, header_cues, may_be_clock
from core.reading.evidence import RULED_OUT, Evidence, Match, assign, weighed
from core.reading.fields import FIELD_LABELS, mapped_columns
from core.reading.lines import PART_FIELDS
from core.reading.options import UNITS, ReadOptions
from core.reading.profile import Profile
from core.reading.span_cues import SPAN_CUES, Draft
from core.reading.stand_ins import stand_ins
from core.reading.sums import cost_columns, length_columns
from core.reading.table import Table
from core.reading.time_columns import TIME_ROLES, Columns, settle_times
from core.reading.unused import unused_notices
from core.reading.value_cues import columns_of_names, conditions, departments
from core.reading.vocabulary import is_plainly_corrective
from core.reading.vocabulary.headers import ideas_of, roles, words_of
from core.reading.vocabulary.systems import listed_as

_ROLES = roles("roles")
_SETTLED_APART = (*TIME_ROLES, "asset", "line", "location", "delay_time")
# Fields that take every column that names them well, such as a surname and a first name.
_JOINED = {"technician": 80, "status": 60}
# Below these scores, a header does not say what it holds.
_VAGUE = {"downtime": 56, "repair_time": 75}
_MOST_DRAFTS = 4
_CODE_LENGTH = 4


@dataclass
class Recognition:
    columns: Columns  # what each is
    chosen: Mapping[str, Match]  # by role, with their scores and reasons
    reasons: Mapping[str, Message]  # by column: for its meaning, or against the one that its header suggests
    notices: list[Message] = field(default_factory=list)
    # No header names a date: the dates were found by their look alone.
    guessed_dates: bool = False
    asset_rivals: Mapping[str, float] = field(default_factory=dict)  # columns that would give other machines

    @property
    def used(self) -> Columns:
        """With what stands in for the times that the log lacks."""
        return self.columns | {name: self.columns[other] for name, other in stand_ins(self.columns).items()}

    @property
    def dated(self) -> bool:
        return any(map(self.used.get, EDGES))


def recognise(table: Table, options: ReadOptions, objections: Sequence[Evidence] = ()) -> Recognition:
    """The user's mapping, as far as this table has its columns, completed from the evidence."""
    given = _given(table, options.columns)
    used = mapped_columns(given)
    estimates = [column for column in listed_as("estimates", table.columns) if column not in used]
    passed = {*used, *estimates, *listed_as("ignores", table.columns), *UNTYPED}
    free = {column: profile for column, profile in table.profiles.items() if column not in passed}
    draft, ruled_out = _weigh(free, given, table.profiles, objections)
    times, guessed = settle_times(draft.chosen, given, table.profiles)
    reasons = ruled_out | {match.column: match.reason for match in draft.chosen.values()}
    found = Recognition(times, draft.chosen, reasons, guessed_dates=guessed)
    for role, match in draft.chosen.items():
        if role.removesuffix(" clock") not in _SETTLED_APART:
            found.columns[role] = _with_companions(match, draft.candidates, draft.chosen, free)
    found.columns |= {name: columns for name, columns in given.items() if name not in times}
    _settle_lengths(found, draft.chosen, given)
    if "asset" not in given:
        columns, found.notices[:0] = asset_columns(draft, table)
        found.columns = columns | found.columns
        found.asset_rivals = _asset_rivals(draft, found.columns, free)
    if not (found.columns.keys() & {"kind", "preventive"} or found.columns.get("stop_reason")):
        possible = {column: profile for column, profile in table.profiles.items() if column not in ruled_out}
        # Beside a department, what the user sorted are its values.
        sorted_by_user = {} if found.columns.get("department") else options.kinds
        found.columns |= _kind_by_values(possible, sorted_by_user, found.columns)
    lengths = {
        column
        for name in (*DURATIONS, *PART_FIELDS[:4], "lost_production")
        for column in found.columns.get(name, ())
    }
    if "cost" not in given and (costs := cost_columns(draft.candidates, lengths)):
        found.columns["cost"] = costs
    if estimates and "estimated_hours" not in found.columns:
        found.columns["estimated_hours"] = (estimates[0],)
    found.notices += unused_notices(found.used, draft.candidates, free)
    found.notices += [
        message(
            "“{column}” is a planned length in this kind of export, so it is not used. "
            "If it holds the hours lost, choose it as the downtime.",
            column=column,
        ).settled_by(map={"downtime": "COLUMN"})
        for column in estimates
        if not found.columns.get("downtime")
    ]
    return found


def _weigh(
    free: Mapping[str, Profile],
    given: Columns,
    profiles: Mapping[str, Profile],
    objections: Sequence[Evidence],
) -> tuple[Draft, dict[str, Message]]:
    """Assign the roles, hear what the columns then say of each other, and assign again until all agree."""
    cues = (*header_cues(free, _ROLES.values()), *conditions(free), *departments(free), *objections)
    evidence = {(each.column, each.role, each.weight): each for each in cues}
    said = _as_matches(given)
    for _ in range(_MOST_DRAFTS):
        heard = (each for each in evidence.values() if each.role not in given or each.role in EDGES)
        candidates = weighed(heard, list(free))
        draft, known = Draft(assign(candidates), candidates, profiles), len(evidence)
        whole = Draft({**draft.chosen, **said}, [*said.values(), *candidates], profiles)
        found = (each for cue in SPAN_CUES for each in cue(whole) if each.column in free)
        evidence |= {(each.column, each.role, each.weight): each for each in found}
        if len(evidence) == known:
            break
    return draft, {each.column: each.reason for each in evidence.values() if each.weight == RULED_OUT}


def _as_matches(given: Columns) -> dict[str, Match]:
    """What the user said, or confirmed last week, bears on the other columns as if it had been recognised."""
    roles = {name: columns[-1] for name, columns in given.items() if columns}
    for name in roles.keys() & TIME_ROLES:
        if len(given[name]) == 2:
            roles[name], roles[f"{name} clock"] = given[name]
    return {role: Match(100, role, column, message("As you said.")) for role, column in roles.items()}


def _asset_rivals(draft: Draft, columns: Columns, free: Mapping[str, Profile]) -> dict[str, float]:
    taken = mapped_columns(columns)
    if "asset" not in columns:
        return dict.fromkeys(columns_of_names({name: free[name] for name in free if name not in taken}), 0)
    asset = columns["asset"][-1]
    rivals = (
        each
        for each in draft.candidates
        if each.role in ("asset", "line", "location") and each.column not in columns["asset"]
    )
    return {
        each.column: each.score
        for each in rivals
        if free[each.column].filled > 0.8
        and not (draft.determines(asset, each.column) and draft.determines(each.column, asset))
        and each.column not in taken - {*columns.get("location", ())}
        and (each.role != "asset" or "asset" in draft.chosen)
    }


def _given(table: Table, wanted: Mapping[str, tuple[str, ...]]) -> Columns:
    """A field whose columns are all in other sheets is left to recognition."""
    given = {
        name: tuple(dict.fromkeys(filter(None, map(table.find, names)))) for name, names in wanted.items()
    }
    return {name: columns for name, columns in given.items() if columns or not wanted[name]}


def _with_companions(
    best: Match, candidates: list[Match], chosen: Mapping[str, Match], free: Mapping[str, Profile]
) -> tuple[str, ...]:
    taken = {match.column for match in chosen.values()}
    others = [match for match in candidates if match.role == best.role and match.column not in taken]
    if best.role in DURATIONS:
        return length_columns(best, others, free)
    if best.role in _JOINED:
        joined = (match.column for match in others if match.score >= _JOINED[best.role])
        return (
            best.column,
            *(name for name in joined if best.role != "status" or "id" not in ideas_of(name)),
        )
    return (best.column,)


def _settle_lengths(found: Recognition, chosen: Mapping[str, Match], given: Columns) -> None:
    """A vague header, such as "Hours" or "Delay", gives the length only when nothing else does."""
    columns = found.columns
    measured = any(map(found.used.get, EDGES[:2])) and any(map(found.used.get, EDGES[2:]))
    lengths = dict(chosen)
    if "planned_downtime" in columns.keys() - given and not _names_the_unplanned(columns | given):
        del columns["planned_downtime"]  # beside a plain downtime, it may be the same stop's estimate
    if "delay_time" in chosen and not (measured or {*DURATIONS} & {*columns, *given}):
        lengths["downtime"] = replace(chosen["delay_time"], score=0, role="downtime")
        columns["downtime"] = (chosen["delay_time"].column,)
    for name in DURATIONS:
        if name not in lengths or not _is_vague(lengths[name]):
            continue
        if measured and name == "downtime" and lengths[name].score <= _VAGUE[name]:
            del columns[name]
            continue
        found.notices.append(
            message(
                "“{column}” was taken as: {field}. If it holds something else, such as labour hours, "
                "choose another column or none.",
                column=columns[name],
                field=FIELD_LABELS[name],
                name=name,
            ).settled_by(map={name: ""})
        )


def _names_the_unplanned(columns: Columns) -> bool:
    ideas = ideas_of(" ".join(columns.get("downtime", ())))
    return bool(ideas & {"unplanned", "failure", "corrective", "craft"})


def _is_vague(length: Match) -> bool:
    """`Total time` may be the technicians'; `Outage MW` names a stop, but no length."""
    ideas = ideas_of(length.column)
    if "stop" in ideas:
        return length.score <= _VAGUE[length.role] and not ideas & {"duration", *UNITS}
    only_time = ideas <= {"clock", "duration", "total", *UNITS} and all(words_of(length.column))
    return length.score < _VAGUE[length.role] or (only_time and may_be_clock(length.column))


def _kind_by_values(profiles: Mapping[str, Profile], kinds: Mapping[str, str], mapped: Columns) -> Columns:
    """Whatever its header, the column that has the values the user sorted, or little but kinds of work."""
    telling = {
        column
        for name, columns in mapped.items()
        if name not in ("cause", "failure_mode", "description", "report", "trade", "priority")
        for column in columns
    }
    free = {column: profile for column, profile in profiles.items() if column not in telling}
    sorted_by_user = set(map(name_key, kinds))
    for column, profile in free.items():
        if sorted_by_user and sorted_by_user.intersection(map(name_key, profile.cells.unique())):
            return {"kind": (column,)}
    about_work = {
        column: profile
        for column, profile in free.items()
        if not ideas_of(column) & {"attribute", "status", "technician", "person", "requester"}
        and profile.length < 30
    }
    for column, profile in about_work.items():
        if profile.kinds >= 0.8 and len(profile.kind_counts) > 1:
            return {"kind": (column,)}
    taken = mapped_columns(mapped)
    for column, profile in about_work.items():  # the site's own words beside "Preventive" or "Breakdown"
        may_be = 1 < profile.distinct <= FEW_KINDS and (column not in taken or profile.length <= _CODE_LENGTH)
        if may_be and (profile.names_preventive or any(map(is_plainly_corrective, profile.cells.unique()))):
            return {"kind": (column,)}
    return {}
