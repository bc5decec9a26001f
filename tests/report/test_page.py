"""The report's page, in a real Chromium that has no network."""

import shutil
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

from beamsweep.report.findings import Findings
from beamsweep.results.folder import Results
from tests.analysis.made import CSA, HOSTILE, hostile_study, solved, study
from tests.report.snapshots import swayed

pytestmark = pytest.mark.chromium
PATIENCE_MS = 180_000
SWEEP = {"section.bf": [200, 250, 300], "length": ["4 m", "6 m", "8 m", "10 m", "12 m"]}
SWEEP["residual_stress"] = ["none", "eccs-welded"]


def answer(row):
    beam = row["bf_mm"], row["length_mm"], row["residual_stress"]
    if beam == (300, 12000, "none"):
        return "failed", None
    return row[CSA] * (0.5 if beam == (250, 4000, "eccs-welded") else 1 - row["bf_mm"] / row["length_mm"])


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), timeout=PATIENCE_MS)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return solved(study(sweep=SWEEP), tmp_path_factory.mktemp("page"), answer)


@pytest.fixture
def opened(browser, tmp_path):
    """Opens a report. The test then fails on any console message, error, dialog or request."""
    context = browser.new_context(offline=True)
    complaints = []
    context.set_default_timeout(PATIENCE_MS)

    def open_report(results):
        file = tmp_path / "report.html"
        page = context.new_page()
        file.write_text(Findings(results, snapshot_of=lambda row: swayed(12)).page(), encoding="utf-8")
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(error))
        page.on("dialog", lambda dialog: (complaints.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url == file.as_uri() or complaints.append(request.url))
        page.goto(file.as_uri())
        assert page.get_attribute("body", "data-ready") == "true", complaints
        return page

    yield open_report
    context.close()
    assert not complaints


def column(page, name):
    place = page.locator("#case-table th").all_text_contents().index(name) + 1
    return page.locator(f"#case-table td:nth-child({place})").all_text_contents()


def test_the_page_opens_with_its_finding_and_draws_every_chart(opened, results):
    page = opened(results)
    assert "by up to 50%" in page.text_content("#finding")
    for name in (
        "slenderness",
        "ratio-slenderness",
        "peak",
        "length",
        "fe-against-code",
        "ratios",
        "surfaces",
        "paths",
        "residual-stresses",
    ):
        assert page.locator(f"#chart-{name} .panels path").count() > 0, name
    assert "NaN" not in page.inner_html("main")
    assert "(ECCS 1984)" in page.text_content("#methods")
    assert "failed at step" in page.text_content("#table-failures")
    assert results.metadata.versions["beamsweep"] in page.text_content("#table-settings")


def test_the_case_table_sorts_filters_and_turns_pages(opened, results):
    page = opened(results)
    page.click("#next")
    assert page.text_content("#shown") == "26 to 30 of 30"
    heading = page.locator("#case-table th", has_text="ratio_csa_s16_19")
    heading.click()
    assert column(page, "ratio_csa_s16_19")[:2] == ["0.5", "0.925"]
    heading.click()
    assert column(page, "ratio_csa_s16_19")[0] == "0.98333"
    page.fill("#filter", "ECCS length_m <= 6 bf_mm=200")
    assert column(page, "length_m") == ["6", "4"]
    page.fill("#filter", "nothing-like-it")
    assert page.text_content("#shown") == "No case matches"


def test_pointing_at_a_marker_shows_its_case_and_a_click_opens_it(opened, results):
    page = opened(results)
    markers = page.locator("#chart-ratios .panels .markers path")
    page.locator("#chart-ratios").scroll_into_view_if_needed()
    boxes = [marker.bounding_box() for marker in markers.all()]
    lowest = min(boxes, key=lambda box: box["x"])
    place = lowest["x"] + lowest["width"] / 2, lowest["y"] + lowest["height"] / 2
    case_id = results.table["case_id"][results.table["ratio_csa_s16_19"].idxmin()]
    page.mouse.move(*place)
    assert page.is_visible("#tip")
    assert case_id in page.text_content("#tip")
    page.mouse.click(*place)
    assert page.text_content("dialog h3") == f"Case {case_id}"
    assert page.locator("dialog .panels path").count() == 1


def test_a_legend_hides_its_group_and_a_surface_turns(opened, results):
    page = opened(results)
    groups = page.locator("#chart-slenderness .panels .markers")
    before = groups.count()
    page.locator("#chart-slenderness .legend button").first.click()
    assert groups.count() == before - 1
    surface = page.locator("#chart-surfaces .surface")
    drawn = surface.locator("polygon").first.get_attribute("points")
    surface.drag_to(surface, source_position={"x": 150, "y": 150}, target_position={"x": 250, "y": 150})
    assert surface.locator("polygon").first.get_attribute("points") != drawn


def test_labels_stay_text(opened, tmp_path):
    page = opened(solved(hostile_study(), tmp_path))
    page.locator("#case-table tbody tr").first.click()
    assert (page.locator("img").count(), page.locator("script:not(.case-column)").count()) == (0, 2)
    assert column(page, "section")[::2] == list(HOSTILE)
    assert all(label in page.text_content("#table-ratios") for label in HOSTILE)
    assert page.text_content(".description") == HOSTILE[0]
    assert HOSTILE[0] in page.text_content("dialog")


@dataclass(frozen=True, eq=False, repr=False)
class Repeated(Results):
    original: Results

    def case(self, row):
        return self.original.case(row % len(self.original.table))


def test_thirty_thousand_cases_make_a_small_page(opened, results):
    table = pd.concat([results.table] * 1000, ignore_index=True)
    scatter = np.random.default_rng(0).lognormal(0, 0.1, (len(table), 1))
    table[["m_max_knm", "ratio_csa_s16_19"]] *= scatter
    page = opened(Repeated(results.folder, table, results.metadata, results))
    assert page.text_content("#shown") == "1 to 25 of 30,000"
    assert page.evaluate("document.querySelectorAll('*').length") < 20_000
    page.fill("#filter", "failed")
    assert page.text_content("#shown") == "1 to 25 of 1,000"
