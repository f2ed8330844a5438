"""`fiabo bathtub`, `trend` and `fit`, and their arguments."""

from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from dashboard.cli import options as o
from dashboard.cli.option_groups import command

app = Typer()
LawName = StrEnum("LawName", ["weibull", "weibull3", "lognormal", "exponential"])
Rule = StrEnum("Rule", ["sqrt", "sturges"])
Times = StrEnum("Times", ["lives", "repair", "down"])
_SUBJECT = "What to study in a log"


@dataclass(frozen=True)
class Request:
    """The arguments that the three commands share."""

    file: Annotated[
        Path | None,
        Argument(
            metavar="[FILE]", help="A log, or a table of lives or classes. Without it, the store is read."
        ),
    ] = None
    by: Annotated[
        str | None,
        Option(
            metavar="COLUMN",
            help="A result for each asset, family, line, site, component or failure_mode; or any column of a "
            "table.",
        ),
    ] = None
    assets: Annotated[
        list[str] | None, Option("--asset", help="Repeat it to pool several.", rich_help_panel=_SUBJECT)
    ] = None
    family: Annotated[str | None, Option(help="Its machines, pooled.", rich_help_panel=_SUBJECT)] = None
    component: Annotated[str | None, Option(help="Only its failures.", rich_help_panel=_SUBJECT)] = None
    mode: Annotated[str | None, Option(help="Only this failure mode.", rich_help_panel=_SUBJECT)] = None
    meter: Annotated[bool, Option("--meter", help="Age by the meter.", rich_help_panel=_SUBJECT)] = False
    counting: o.Counting = field(default_factory=o.Counting)
    reading: o.Reading = field(default_factory=o.Reading)
    db: o.Database = None
    output: o.Output = o.Format.table


@command(app)
def bathtub(
    request: Request,
    units: Annotated[
        int | None, Option(min=1, help="For a table of classes: the units at the start.")
    ] = None,
    replaced: Annotated[
        bool | None, Option(help="For a table of classes: whether failed units are repaired or replaced.")
    ] = None,
    width: Annotated[float | None, Option(help="Of a class of age.")] = None,
    classes: Annotated[Rule, Option(help="The rule for their number, without --width.")] = Rule.sqrt,
) -> None:
    """The failure rate by age, and where youth ends and wear-out begins."""
    from dashboard.cli.life_inputs import studies
    from dashboard.cli.life_results import bathtub_result, print_results

    found = studies(request, units=units, replaced=replaced)
    print_results(request, found, lambda study: bathtub_result(study, width, classes.value))


@command(app)
def trend(
    request: Request,
    end: Annotated[float | None, Option(metavar="AGE", help="For a table: when watching stopped.")] = None,
    weeks: Annotated[int, Option(min=1, max=520, help="For a log: how far to forecast.")] = 4,
) -> None:
    """Whether a repaired machine fails more often, or less, as it ages."""
    from dashboard.cli.life_inputs import studies
    from dashboard.cli.life_results import print_results, trend_result

    print_results(request, studies(request, repaired=True, end=end), lambda study: trend_result(study, weeks))


@command(app)
def fit(
    request: Request,
    law: Annotated[LawName | None, Option(help="By default, the one that fits best.")] = None,
    times: Annotated[Times, Option(help="For a log: its lives, repair times or down times.")] = Times.lives,
    cost_planned: Annotated[float | None, Option(help="Of a planned replacement.")] = None,
    cost_failure: Annotated[float | None, Option(help="Of a failure, with the output lost.")] = None,
) -> None:
    """A life law with its bounds, and the cheapest replacement age."""
    from dashboard.cli.life_inputs import costs_of, studies
    from dashboard.cli.life_results import fit_result, print_results

    costs, name = costs_of(cost_planned, cost_failure, times.value), law.value if law else None
    print_results(request, studies(request), lambda study: fit_result(study, name, times.value, costs))
