"""Every page in Chromium, beside a near-empty Streamlit page: `python -m benchmarks.pages`. Linux only.

A change is timed from the click until the script has ended and what is on screen is drawn. The floor is
taken before, between and after the two sizes.
"""

import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from statistics import median
from typing import NamedTuple

from playwright.sync_api import Browser, Locator, Page, sync_playwright

from benchmarks.serving import FIABO, Server, fill_store, serving
from core.history import Change
from db import Store

FLOOR = (
    *("streamlit", "run", str(Path(__file__).with_name("floor.py"))),
    *("--server.address", "127.0.0.1", "--server.headless", "true", "--logger.hideWelcomeMessage", "true"),
    *("--browser.gatherUsageStats", "false", "--server.port"),
)


class Choice(NamedTuple):
    address: str
    label: str  # of the select box
    places: int = 1  # how far down its list to go
    reading_s: int = 0  # spent on the page first


CHOICES = {
    "Overview: another period": Choice("", "Period"),
    # Only the week just before is prepared while the user reads.
    "Weekly review: another week": Choice("review", "Which", places=2),
    "Weekly review: the week before": Choice("review?period=2023-W30", "Which", reading_s=3),
    "Asset: another period": Choice("asset", "Period"),
    "Asset: another asset": Choice("asset", "Asset"),
    "Asset, bathtub: another asset": Choice("asset?tab=bathtub", "Asset"),
    "Losses: another period": Choice("losses", "Period"),
    "Reliability: another period": Choice("reliability", "Period"),
    "Reliability: another asset": Choice("reliability?study=machine", "Asset"),
    "Interventions: another period": Choice("interventions", "Period"),
}
Seconds = dict[tuple[str, str], float]  # by what was done, and the floor that it compares with
_ROUNDS, _STARTS = 5, 3
_DRAWN = """async (element) => {
  const frame = () => new Promise(requestAnimationFrame);
  const app = () => document.querySelector('[data-testid=stApp]');
  const running = () => app()?.dataset.testScriptState !== 'notRunning';
  const onScreen = (part) => part.getBoundingClientRect().top < innerHeight;
  const all = (selector) => [...document.querySelectorAll(selector)].filter(onScreen);
  const drawn = () => document.querySelector('h1') && !all('[data-testid=stSkeleton]').length
    && all('[data-testid=stPlotlyChart]')
      .every((chart) => !chart.offsetParent || chart.querySelector('.main-svg'))
    && all('[data-testid=stBidiComponentRegular]').every((part) => !part.offsetParent || part.offsetHeight)
    && all('.chart[aria-busy=true]').every((chart) => !chart.offsetParent);
  const start = performance.now();
  let heard = element ? window.messages : -1, answered = false, done = null;
  element?.click();
  while (!done || performance.now() - done < 300) {  // it must stay so for a moment
    await frame();
    const news = heard !== window.messages;
    [heard, answered] = [window.messages, answered || news];
    done = answered && !news && !running() && drawn() ? done ?? performance.now() : null;
    if (performance.now() - start > 60000) throw Error('The page was never drawn.');
  }
  return (done - start) / 1000;
}"""
# A long list holds only the options in sight, in any order, and may open with the chosen one last.
_FURTHER_DOWN = """async (chosen, places) => {
  chosen.scrollIntoView({block: 'center'});
  for (const _frame of [1, 2, 3]) await new Promise(requestAnimationFrame);
  const top = (option) => option.getBoundingClientRect().top;
  const options = [...document.querySelectorAll('[role=option]')].sort((a, b) => top(a) - top(b));
  const place = options.findIndex((option) => option.ariaSelected === 'true');
  return options[(place + places) % options.length].textContent;
}"""
_COUNT_MESSAGES = """
window.messages = 0;
window.WebSocket = class extends WebSocket {
  constructor(...given) { super(...given); this.addEventListener('message', () => window.messages++); }
};"""


def click(target: Locator) -> float:
    return float(target.evaluate(_DRAWN))


def go_to(page: Page, name: str) -> float:
    return click(page.get_by_test_id("stSidebarNav").get_by_text(name, exact=True))


def pick_next(page: Page, choice: Choice) -> float:
    time.sleep(choice.reading_s)
    page.get_by_role("combobox", name=choice.label, exact=True).first.click()
    wanted = page.get_by_role("option", selected=True).evaluate(_FURTHER_DOWN, choice.places)
    return click(page.get_by_role("option", name=wanted, exact=True))


@contextmanager
def started(browser: Browser, home: Path, command: tuple[str, ...]) -> Iterator[tuple[Page, Server, float]]:
    """With the seconds from starting the server to seeing its first page."""
    page, start = browser.new_page(viewport={"width": 1366, "height": 768}), time.perf_counter()
    page.set_default_timeout(60_000)
    page.add_init_script(_COUNT_MESSAGES)
    with serving(home, *command) as server, closing(page):
        page.goto(f"http://127.0.0.1:{server.port}")
        page.evaluate(_DRAWN)
        yield page, server, time.perf_counter() - start


def floor(browser: Browser, home: Path) -> dict[str, list[float]]:
    with started(browser, home, FLOOR) as (page, _server, first):
        pages = [go_to(page, name) for name in ("Second", "First") * _ROUNDS]
        choices = [pick_next(page, Choice("", "Period")) for _change in range(_ROUNDS)]
    return {"start": [first], "page": pages, "choice": choices}


def first_visits(page: Page) -> dict[str, float]:
    """Round all the pages and back to the Overview."""
    names = page.get_by_test_id("stSidebarNavLink").locator("p").all_inner_texts()
    return {name: go_to(page, name) for name in [*names[1:], names[0]]}


def measure_starts(browser: Browser, home: Path) -> Seconds:
    """What happens once for each start of the server, with a new browser profile."""
    runs = []
    for _start in range(_STARTS):
        with started(browser, home, FIABO) as (page, _server, first):
            visits = first_visits(page).items()
        runs.append({(f"{name}: first visit", "page"): time for name, time in visits})
        runs[-1]["First Overview after a start", "start"] = first
    return {step: median(run[step] for run in runs) for step in runs[0]}


def measure(browser: Browser, home: Path) -> tuple[Seconds, float]:
    """With the server's peak memory."""
    seconds = measure_starts(browser, home)
    with started(browser, home, FIABO) as (page, server, _first):
        tour = list(first_visits(page))
        visits = [[go_to(page, name) for name in tour] for _round in range(_ROUNDS)]
        for name, times in zip(tour, zip(*visits, strict=True), strict=True):
            seconds[f"{name}: later visits", "page"] = median(times)
        for step, choice in CHOICES.items():
            page.goto(f"http://127.0.0.1:{server.port}/{choice.address}")
            page.evaluate(_DRAWN)
            seconds[step, "choice"] = median(pick_next(page, choice) for _change in range(_ROUNDS))
        go_to(page, "Method")
        with closing(Store(home / "fiabo.sqlite")) as store:
            store.apply(Change({1: {"cause": "Corrected"}}))
        seconds["Overview after a correction", "page"] = go_to(page, "Overview")
        return seconds, server.peak_megabytes


def main() -> None:
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        small, large = homes = Path(name, "small"), Path(name, "large")
        for home, rows in zip(homes, (100_000, 1_000_000), strict=True):
            fill_store(home, rows)
        quiet = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)
        floors = [floor(browser, small)]
        fewer, _peak = measure(browser, small)
        floors.append(floor(browser, small))
        seconds, peak = measure(browser, large)
        floors.append(floor(browser, small))
    least = {kind: median(time for each in floors for time in each[kind]) for kind in floors[0]}
    print("The floor: " + ", ".join(f"{kind} {value:.2f} s" for kind, value in least.items()))
    print(
        f"{'At 1,000,000 interventions':<36}{'seconds':>8}{'to floor (<= 3)':>17}{'to 100,000 (<= 12)':>20}"
    )
    for (step, kind), value in sorted(seconds.items()):
        print(f"{step:<36}{value:>8.2f}{value / least[kind]:>17.1f}{value / fewer[step, kind]:>20.1f}")
    print(f"Peak memory of the server: {peak:,.0f} MB; target 1,536 MB")


if __name__ == "__main__":
    main()
