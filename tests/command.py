"""Running `fiabo` in this process, and checking the worked cases in tests/cases."""

import json
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from dashboard.cli import main

CASES = Path(__file__).parent / "cases"


@dataclass
class Result:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def fiabo(monkeypatch, capsys):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["fiabo", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            main()
        return Result(stopped.value.code or 0, *capsys.readouterr())

    return run


def assert_holds(expected, actual, tolerance):
    """`actual` may have more keys. Rows are matched by asset and period."""
    if isinstance(expected, dict) and "between" in expected:
        assert expected["between"][0] <= actual <= expected["between"][1]
    elif isinstance(expected, dict):
        for key, value in expected.items():
            assert_holds(value, actual[key], tolerance)
    elif isinstance(expected, list):
        if expected and isinstance(expected[0], dict):
            expected, actual = (
                sorted(rows, key=lambda row: (row.get("asset", ""), row.get("period_start", "")))
                for rows in (expected, actual)
            )
        for pair in zip(expected, actual, strict=True):
            assert_holds(*pair, tolerance)
    elif expected is None or isinstance(expected, str):
        assert actual == expected
    else:
        assert actual == pytest.approx(expected, rel=tolerance, abs=0 if expected else 1e-9)
