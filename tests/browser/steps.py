"""What a user does on a page."""

from playwright.sync_api import expect

_AT_REST = """(rest) => {
  const idle = document.querySelector('[data-testid=stApp]')?.dataset.testScriptState === 'notRunning';
  rest.since = idle ? rest.since ?? performance.now() : null;
  return idle && performance.now() - rest.since > 250;
}"""


def settle(page):
    """Waits until the page has been at rest for a moment: one run can follow another."""
    page.wait_for_function(_AT_REST, arg={"since": None}, polling=30)


def drop(page, content, name="log.csv", zone=0):
    data = content if isinstance(content, bytes) else "\n".join(content).encode()
    page.locator("input[type=file]").nth(zone).set_input_files(
        {"name": name, "mimeType": "text/csv", "buffer": data}
    )


def confirm_import(page):
    expect(page.locator(".st-key-confirm-import button")).to_be_visible()
    settle(page)
    page.locator(".st-key-confirm-import button").click()
    expect(tile(page, "mtbf_h")).to_be_visible()


def go_to(page, name):
    page.get_by_test_id("stSidebarNav").get_by_text(name, exact=True).click()
    settle(page)


def press(page, name):
    settle(page)
    page.get_by_role("button", name=name).first.click()
    settle(page)


def pick(page, label, option):
    settle(page)
    page.get_by_role("combobox", name=label).first.click()
    page.get_by_role("option", name=option, exact=True).click()
    settle(page)


def tile(page, key):
    return page.locator(f".st-key-tile-{key}").get_by_test_id("stMetricValue")


def click_cell(page, grid, x, row, clicks=1):
    """Tables are drawn on a canvas, so a cell is found by its place."""
    settle(page)
    grid.scroll_into_view_if_needed()
    box = grid.bounding_box()
    page.mouse.move(box["x"] + x, box["y"] + 35 * row + 52, steps=3)
    for _click in range(clicks):
        page.wait_for_timeout(200)
        page.mouse.down()
        page.mouse.up()


def click_row_button(page, row=0):
    click_cell(page, page.get_by_test_id("stDataFrame").last, 45, row)
