"""The `fiabo` command. Each command imports what it needs when it runs, so `--help` is instant."""

import io
import os
import sys

from core.messages import FiaboError
from dashboard.cli import life_commands, review_commands, system_commands, team_commands
from dashboard.cli.commands import app

for topic in (life_commands, review_commands, system_commands, team_commands):
    app.add_typer(topic.app)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # Redirected output would otherwise take the code page of Windows, which lacks λ.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8")
    try:
        app(prog_name="fiabo")
    except FiaboError as error:
        from dashboard.cli.output import notify

        notify(error.reason)
        sys.exit(1)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
