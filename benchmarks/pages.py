"""Every page in Chromium, beside a near-empty Streamlit page: `python -m benchmarks.pages`. Linux only.

A change is timed from the click until the script has ended and what is on screen is drawn. The floor and
the two sizes take turns, so that a slow spell of the machine falls on all of them.
"""

import shutil
import tempfile
import time
from collections.abc import Iterator, Sequence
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
    # Only the week just before is prepared whole while the user reads.
    "Weekly review: another week": Choice("review", "Which", places=2),
    "Weekly review: another month": Choice("review?period=2023-07", "Which", places=2),
    "Weekly review: the week before": Choice("review?period=2023-W30", "Which", reading_s=3),
    "Asset: another period": Choice("asset", "Period"),
    "Asset: another asset": Choice("asset", "Asset"),
    "Asset, bathtub: another asset": Choice("asset?tab=bathtub", "Asset"),
    "Losses: another period": Choice("losses", "Period"),
    "Reliability: another period": Choice("reliability", "Period"),
    "Reliability: another asset": Choice("reliability?study=machine", "Asset"),
    "Interventions: another period": Choice("interventions", "Period"),
}
Seconds = dict[tuple[str, str], list[float]]  # by what was done, and the floor that it compares with
_STARTS, _VISITS, _ROUNDS = 5, 3, 5
_DRAWN = """async (element) => {
  const frame = () => new Promise(requestAnimationFrame);
  const app = () => document.querySelector('[data-testid=stApp]');
  const running = () => !window.ended || app()?.dataset.testScriptState !== 'notRunning';
  const onScreen = (part) => part.getBoundingClientRect().top < innerHeight;
  const all = (selector) => [...document.querySelectorAll(selector)].filter(onScreen);
  const drawn = () => document.querySelector('h1') && !all('[data-testid=stSkeleton]').length
    && all('[data-testid=stPlotlyChart]')
      .every((chart) => !chart.offsetParent || chart.querySelector('.main-svg'))
    && all('[data-testid=stBidiComponentRegular]').every((part) => !part.offsetParent || part.offsetHeight)
    && all('.chart[aria-busy=true]').every((chart) => !chart.offsetParent);
  const start = performance.now();
  let heard = element ? window.messages : -1, answered = false, changed = false, done = null;
  // A chart can turn busy and be drawn again between two frames.
  const watcher = new MutationObserver((changes) => {
    changed ||= changes.some(({target}) => onScreen(target));
  });
  watcher.observe(document, {subtree: true, attributeFilter: ['aria-busy']});
  element?.click();
  while (!done || performance.now() - done < 300) {  // it must stay so for a moment
    await frame();
    const news = heard !== window.messages;
    [heard, answered] = [window.messages, answered || news];
    if (changed) [done, changed] = [null, false];
    done = answered && !news && !running() && drawn() ? done ?? performance.now() : null;
    if (performance.now() - start > 60000) throw Error('The page was never drawn.');
  }
  watcher.disconnect();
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
  constructor(...given) {
    super(...given);
    this.addEventListener('message', ({data}) => {
      window.messages++;
      window.ended = data.byteLength === 2;  // the status that ends a run
    });
  }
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


def floor(browser: Browser, home: Path) -> Seconds:
    with started(browser, home, FLOOR) as (page, _server, first):
        pages = [go_to(page, name) for name in ("Second", "First") * _ROUNDS]
        choices = [pick_next(page, Choice("", "Period")) for _change in range(2 * _ROUNDS)]
    return {("", "start"): [first], ("", "page"): pages, ("", "choice"): choices}


def measure(browser: Browser, home: Path) -> tuple[Seconds, float]:
    """From a start of the server, with a new browser profile. Also gives the server's peak memory."""
    with started(browser, home, FIABO) as (page, server, first):
        seconds = {("First Overview after a start", "start"): [first]}
        overview, *others = page.get_by_test_id("stSidebarNavLink").locator("p").all_inner_texts()
        tour = [*others, overview]
        visits = [[go_to(page, name) for name in tour] for _round in range(_VISITS)]
        for name, (first_visit, *later) in zip(tour, zip(*visits, strict=True), strict=True):
            seconds[f"{name}: first visit", "page"] = [first_visit]
            seconds[f"{name}: later visits", "page"] = later
        for step, choice in CHOICES.items():
            page.goto(f"http://127.0.0.1:{server.port}/{choice.address}")
            page.evaluate(_DRAWN)
            seconds[step, "choice"] = [pick_next(page, choice) for _change in range(_ROUNDS)]
        go_to(page, "Method")
        with closing(Store(home / "fiabo.sqlite")) as store:
            store.apply(Change({1: {"cause": f"Corrected at {time.time()}"}}))
        seconds["Overview after a correction", "page"] = [go_to(page, overview)]
        return seconds, server.peak_megabytes


def medians(runs: Sequence[Seconds]) -> dict[tuple[str, str], float]:
    return {step: median(time for run in runs for time in run[step]) for step in runs[0]}


def main() -> None:
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        homes = {rows: Path(name, str(rows)) for rows in (100_000, 1_000_000)}
        for rows, home in homes.items():
            fill_store(home, rows)
        quiet = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)
        floors, runs = [], []
        for home in [*homes.values()] * _STARTS:
            floors.append(floor(browser, home))
            runs.append(measure(browser, home))
    least, (times, peaks) = medians(floors), zip(*runs, strict=True)
    fewer, seconds = medians(times[::2]), medians(times[1::2])
    print("The floor: " + ", ".join(f"{kind} {value:.3f} s" for (_step, kind), value in least.items()))
    print(
        f"{'At 1,000,000 interventions':<36}{'seconds':>8}{'to floor (<= 3)':>17}{'to 100,000 (<= 12)':>20}"
    )
    for (step, kind), value in sorted(seconds.items()):
        print(f"{step:<36}{value:>8.2f}{value / least['', kind]:>17.1f}{value / fewer[step, kind]:>20.1f}")
    print(f"Peak memory of the server: {max(peaks):,.0f} MB; target 1,536 MB")


if __name__ == "__main__":
    main()
