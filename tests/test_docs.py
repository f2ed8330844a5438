"""The docs' examples run, their links lead somewhere, and they list all that Fiabo offers to programs."""

import re
import shlex
import shutil
import subprocess
import sys
from importlib import import_module

import pytest
from typer.main import get_command

from dashboard.cli import app
from dashboard.cli.figures import KEYS
from tests.catalogue import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
ALL_TEXT = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def commands(command=None, name="fiabo"):
    command = command or get_command(app)
    yield name, command
    for word, inner in getattr(command, "commands", {}).items():
        yield from commands(inner, f"{name} {word}")


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "(?:console|python)")], ids=lambda page: page.name
)
def test_examples_run_and_print_what_is_shown(page, fiabo, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs" / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for block in blocks(page, "console"):
        for example in re.split(r"^\$ fiabo ", block, flags=re.MULTILINE)[1:]:
            command, _, shown = example.partition("\n")
            result = fiabo(*shlex.split(command, comments=True))
            assert result.code == 0, (command, result.err)
            assert not shown.strip() or result.out.split() == shown.split(), command
    names = {}
    for block in blocks(page, "python"):
        exec(block, names)


@each_page
def test_links_lead_to_a_file_and_a_heading(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]


def offered():
    """One line for each name that a program may rely on."""
    for name, command in commands():
        yield name
        yield from (
            f"{name} {flag}" for each in command.params for flag in each.opts if flag.startswith("--")
        )
    yield from (f"kpis key {key}" for key in KEYS)
    yield from (f"page {path.stem}" for path in (ROOT / "dashboard" / "app_pages").glob("*.py"))
    for package in ["db", *(f"core.{path.parent.name}" for path in (ROOT / "core").glob("*/__init__.py"))]:
        yield from (f"{package} {name}" for name in import_module(package).__all__)


def test_offered_names_are_pinned_and_documented():
    pinned = set((ROOT / "tests" / "offered.txt").read_text(encoding="utf-8").splitlines())
    assert pinned - set(offered()) == set(), "a released name is never taken back"
    assert set(offered()) - pinned == set(), "add these to tests/offered.txt, if they are to last"
    last_words = {line.split()[-1] for line in pinned if not line.startswith("page ")}
    assert [word for word in last_words if not re.search(rf"[` ]{re.escape(word)}[` (=]", ALL_TEXT)] == []


def test_help_loads_neither_pandas_nor_streamlit():
    command = [sys.executable, "-X", "importtime", "-m", "dashboard", "--help"]
    imported = subprocess.run(command, capture_output=True, text=True, check=True, cwd=ROOT).stderr
    assert "typer" in imported and not re.search(r"\| +(pandas|streamlit|numpy)$", imported, re.MULTILINE)
