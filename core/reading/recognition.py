"""Which columns of a table hold which fields of a log."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from core.messages import Message, message
from core.plant.equipment import name_key
from core.plant.interventions import TIMES
from core.reading.fields import FIELD_LABELS
from core.reading.matching import Match, assign, matches
from core.reading.options import DURATIONS, ReadOptions
from core.reading.profile import Profile
from core.reading.table import Table
from core.reading.time_columns import TIME_ROLES, settle_times
from core.reading.vocabulary.headers import ideas_of, roles
from core.reading.vocabulary.systems import estimates_among

Columns = dict[str, tuple[str, ...]]

_ROLES = roles("roles")
_PLACES = ("line", "location", "site")
# Fields that take every column that names them well, such as a surname and a first name.
_JOINED = {"technician": 80, "status": 75}
# Below these scores, a header does not say which length it holds.
_VAGUE = {"downtime": 56, "repair_time": 75}


@dataclass
class Recognition:
    columns: Columns
    notices: list[Message] = field(default_factory=list)
    # No header names a date: the dates were found by their look alone.
    guessed_dates: bool = False

    @property
    def dated(self) -> bool:
        return any(self.columns.get(name) for name in TIMES)


def recognise(table: Table, options: ReadOptions) -> Recognition:
    """The user's mapping, as far as this table has its columns, completed from headers and values."""
    given = _given(table, options.columns)
    profiles = {column: Profile(cells) for column, cells in table.sample.items()}
    used = {column for columns in given.values() for column in columns}
    estimates = [column for column in estimates_among(table.columns) if column not in used]
    free = {column: profile for column, profile in profiles.items() if column not in {*used, *estimates}}
    open_roles = [role for role in _ROLES.values() if role.name not in given or role.name in TIMES]
    candidates = matches(free, open_roles)
    chosen = assign(candidates)
    times, guessed = settle_times(chosen, given, profiles)
    found = Recognition(times, guessed_dates=guessed)
    for role, match in chosen.items():
        if role.removesuffix(" clock") not in (*TIME_ROLES, *_PLACES, "delay_time"):
            found.columns[role] = _with_companions(match, candidates, chosen)
    _settle_lengths(found, chosen, candidates, given)
    if "asset" not in given:
        _settle_asset(found, chosen, table)
    if "kind" not in given and "kind" not in found.columns and "preventive" not in found.columns | given:
        found.columns |= _kind_by_values(profiles, options.kinds, found.columns | given)
    if "cost" not in given and (costs := _costs(candidates)):
        found.columns["cost"] = costs
    found.columns |= {name: columns for name, columns in given.items() if name not in times}
    found.notices += [
        message(
            "“{column}” is a planned length in this kind of export, so it is not used. "
            "If it holds the hours lost, choose it as the downtime (--map downtime=COLUMN).",
            column=column,
        )
        for column in estimates
        if not found.columns.get("downtime")
    ]
    return found


def _given(table: Table, wanted: Mapping[str, tuple[str, ...]]) -> Columns:
    """A field whose columns are all in other sheets is left to recognition."""
    given = {
        name: tuple(dict.fromkeys(filter(None, map(table.find, names)))) for name, names in wanted.items()
    }
    return {name: columns for name, columns in given.items() if columns or not wanted[name]}


def _with_companions(best: Match, candidates: list[Match], chosen: Mapping[str, Match]) -> tuple[str, ...]:
    taken = {match.column for match in chosen.values()}
    others = [match for match in candidates if match.role == best.role and match.column not in taken]
    if best.role in _JOINED:
        return (best.column, *(match.column for match in others if match.score >= _JOINED[best.role]))
    return (best.column,)


def _settle_lengths(
    found: Recognition, chosen: Mapping[str, Match], candidates: list[Match], given: Columns
) -> None:
    """A vague header, such as "Hours" or "Delay", gives the length only when nothing else does."""
    columns = found.columns
    measured = any(map(columns.get, TIMES[:2])) and any(map(columns.get, TIMES[2:]))
    lengths = dict(chosen)
    if "delay_time" in chosen and not (measured or {*DURATIONS} & {*columns, *given}):
        lengths["downtime"] = Match(0, "downtime", chosen["delay_time"].column)
        columns["downtime"] = (chosen["delay_time"].column,)
    for name in DURATIONS:
        if (
            name not in lengths
            or lengths[name].score >= _VAGUE[name]
            or "stop" in ideas_of(lengths[name].column)
        ):
            continue
        if measured and name == "downtime":
            del columns[name]
            continue
        units = {
            match.column for match in candidates if match.role == name and match.score == lengths[name].score
        }
        if len(units) == 2 and {"hours", "minutes"} <= ideas_of(" ".join(units)):
            columns[name] = tuple(sorted(units))
        found.notices.append(
            message(
                "“{column}” was taken as: {field}. If it holds something else, such as labour hours, "
                "choose another column or none (--map {name}=).",
                column=columns[name],
                field=FIELD_LABELS[name],
                name=name,
            )
        )


def _settle_asset(found: Recognition, chosen: Mapping[str, Match], table: Table) -> None:
    places = [chosen[role].column for role in _PLACES if role in chosen]
    if "asset" not in chosen:
        if places:
            found.columns["asset"] = (places[0],)
        return
    asset = chosen["asset"].column
    if "location" in chosen:
        found.columns["location"] = (chosen["location"].column,)
    named = table.sample[table.sample[asset] != ""]
    for place in places:
        spread = (
            named[named[place] != ""].groupby(asset)[place].agg(lambda cells: len({*map(name_key, cells)}))
        )
        shared = spread.index[spread > 1]
        if len(shared) < max(1, 0.3 * len(spread)):
            continue
        # "Filler" on two lines is two machines; "F-102" in two places is one that moved.
        if "id" not in ideas_of(asset) and not any(re.search(r"\d", name) for name in shared):
            found.columns["asset"] = (place, asset)
            notice = message(
                "The same name in “{asset}” appears under several values of “{place}”, "
                "so the two together name the asset.",
                asset=asset,
                place=place,
            )
        else:
            notice = message(
                "{name} appears under several values of “{place}” and counts as one asset. If these are "
                "different machines, choose both columns as the asset (--map asset=COLUMN, twice).",
                name=shared[0],
                place=place,
            )
        found.notices.append(notice)
        return


def _kind_by_values(profiles: Mapping[str, Profile], kinds: Mapping[str, str], mapped: Columns) -> Columns:
    """Whatever its header, the column that has the values the user sorted, or little but kinds of work."""
    telling = {
        column
        for name, columns in mapped.items()
        if name not in ("cause", "failure_mode", "description")
        for column in columns
    }
    free = {column: profile for column, profile in profiles.items() if column not in telling}
    sorted_by_user = set(map(name_key, kinds))
    for column, profile in free.items():
        if sorted_by_user and sorted_by_user.intersection(map(name_key, profile.cells.unique())):
            return {"kind": (column,)}
    for column, profile in free.items():
        about_work = not ideas_of(column) & {"attribute", "status", "technician", "person", "requester"}
        if about_work and profile.length < 30 and profile.kinds >= 0.8 and len(profile.kind_counts) > 1:
            return {"kind": (column,)}
    return {}


def _costs(candidates: list[Match]) -> tuple[str, ...]:
    """The order's total; failing that, its labour and material costs, to be added up."""
    costs = [match.column for match in candidates if match.role == "cost"]
    shares = [column for column in costs if ideas_of(column) & {"labour", "part", "technician"}]
    whole = [column for column in costs if column not in shares]
    labour = [column for column in shares if "part" not in ideas_of(column)]
    return tuple(whole[:1] or labour[:1] + [column for column in shares if column not in labour][:1])
