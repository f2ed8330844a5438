"""Every page in Chromium, beside a near-empty Streamlit page: `python -m benchmarks.pages`. Linux only.

A change is timed from the click until the script has ended and what is on screen is drawn.
"""

import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, Locator, Page, sync_playwright

from benchmarks.serving import FIABO, Server, fill_store, serving
from core.history import Change
from db import Store

FLOOR = (
    *("streamlit", "run", str(Path(__file__).with_name("floor.py"))),
    *("--server.address", "127.0.0.1", "--server.headless", "true", "--logger.hideWelcomeMessage", "true"),
    *("--browser.gatherUsageStats", "false", "--server.port"),
)
PERIODS = ("Last 12 months", "Last 3 months", "Whole log")
_DRAWN = """async (element) => {
  const frame = () => new Promise(requestAnimationFrame);
  const app = () => document.querySelector('[data-testid=stApp]');
  const running = () => app()?.dataset.testScriptState !== 'notRunning';
  const onScreen = (part) => part.getBoundingClientRect().top < innerHeight;
  const all = (selector) => [...document.querySelectorAll(selector)].filter(onScreen);
  const drawn = () => document.querySelector('h1') && !all('[data-testid=stSkeleton]').length
    && all('[data-testid=stPlotlyChart]')
      .every((chart) => !chart.offsetParent || chart.querySelector('.main-svg'));
  let started = !element;
  new MutationObserver(() => { started ||= running(); })
    .observe(document.body, {subtree: true, attributeFilter: ['data-test-script-state']});
  const start = performance.now();
  element?.click();
  while (!started || running() || !drawn()) {
    if (performance.now() - start > 60000) throw Error(`never drawn: ${[started, running(), drawn()]}`);
    await frame();
  }
  await frame();
  return (performance.now() - start) / 1000;
}"""


def click(target: Locator) -> float:
    target.page.wait_for_timeout(500)  # what is off screen may still be drawing
    return float(target.evaluate(_DRAWN))


def go_to(page: Page, name: str) -> float:
    return click(page.get_by_test_id("stSidebarNav").get_by_text(name, exact=True))


def pick(page: Page, label: str, option: str) -> float:
    page.get_by_role("combobox", name=label).first.click()
    return click(page.get_by_role("option", name=option, exact=True))


@contextmanager
def started(browser: Browser, home: Path, command: tuple[str, ...]) -> Iterator[tuple[Page, Server, float]]:
    """With the seconds from starting the server to seeing its first page."""
    page, start = browser.new_page(viewport={"width": 1366, "height": 768}), time.perf_counter()
    page.set_default_timeout(120_000)
    with serving(home, *command) as server, closing(page):
        page.goto(f"http://127.0.0.1:{server.port}")
        page.evaluate(_DRAWN)
        yield page, server, time.perf_counter() - start


def floor(browser: Browser, home: Path) -> dict[str, float]:
    with started(browser, home, FLOOR) as (page, _server, first):
        pages = [go_to(page, name) for name in ("Second", "First") * 4]
        choices = [pick(page, "Period", str(power)) for power in range(2, 7)]
    return {"start": first, "page": median(pages), "choice": median(choices)}


def measure(browser: Browser, home: Path) -> tuple[dict[tuple[str, str], float], float]:
    """Seconds by what was done and the floor that it compares with; and the server's peak memory."""
    with started(browser, home, FIABO) as (page, server, first):
        seconds = {("First Overview after a start", "start"): first}
        names = page.get_by_test_id("stSidebarNavLink").locator("p").all_inner_texts()
        tour = [*names[1:], names[0]]
        for name in tour:
            seconds[f"{name}: first visit", "page"] = go_to(page, name)
        visits = [[go_to(page, name) for name in tour] for _round in range(2)]
        for name, times in zip(tour, zip(*visits, strict=True), strict=True):
            seconds[f"{name}: later visits", "page"] = median(times)
            go_to(page, name)
            for label, options in (("Period", PERIODS), ("Asset", ("M0001", "M0002", "M0000"))):
                if (
                    page.get_by_role("combobox", name=label, exact=True).first.is_visible()
                    and name != "Equipment"
                ):
                    changes = [pick(page, label, option) for option in options]
                    seconds[f"{name}: another {label.lower()}", "choice"] = median(changes)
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
        least = floor(browser, small)
        (fewer, _peak), (seconds, peak) = measure(browser, small), measure(browser, large)
    print("The floor: " + ", ".join(f"{kind} {value:.2f} s" for kind, value in least.items()))
    print(
        f"{'At 1,000,000 interventions':<36}{'seconds':>8}{'to floor (<= 3)':>17}{'to 100,000 (<= 12)':>20}"
    )
    for (step, kind), value in sorted(seconds.items()):
        print(f"{step:<36}{value:>8.2f}{value / least[kind]:>17.1f}{value / fewer[step, kind]:>20.1f}")
    print(f"Peak memory of the server: {peak:,.0f} MB; target 1,536 MB")


if __name__ == "__main__":
    main()
