"""review.html, driven in headless Chromium with the network off."""

import json
import re
import shutil
import sys

import numpy as np
import pytest
from browser import DESK, PHONE, Browser
from exported import facade, page_texts
from kentledge.app.cli import cli
from kentledge.model import load, save
from kentledge.model.scheme import parse
from kentledge.render import export
from kentledge.render.palette import BANDS
from kentledge.solver import check
from selenium.webdriver.common.keys import Keys
from typer.testing import CliRunner

pytestmark = pytest.mark.skipif(sys.platform != "linux" and not shutil.which("chromedriver"), reason="needs Chromium")

# A structure's name may hold no slash, so it has no closing tag.
NAME = '<img src=x onerror=alert(1)> "$data" & <!--<script>'
TEXT = "</script></title><b id=typed>$title ${x}</b>\n主 &amp;"
LEDGER = f"{NAME}/ledger/B/L2/1"
# On the national grid, where single precision is good only to 30 mm.
WALL = [[530000, 180000], [530006, 180000]]


def scheme_of(*edits):
    project = dict.fromkeys(("title", "client", "brief", "checked_by", "status"), TEXT)
    entry = {"by": TEXT, "date": TEXT, "text": TEXT}
    table = facade(project, {"margin": 17.25}, name=NAME, wall=WALL)
    table["catalogue"] = {"tube": {"steel-4.0": {"name": TEXT}}}
    return parse(table | {"edit": list(edits), "comment": [entry | {"component": LEDGER, "reply": [entry]}]})


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    """A scaffold with a ledger that is overloaded since the revision before, in which it had one more brace."""
    folder = tmp_path_factory.mktemp("review")
    overload = {"action": "add-load", "component": LEDGER, "at": [530002.7, 179998.6, 3.9], "force": 6}
    save(scheme_of(overload), folder / "job.scaffold")
    brace = {"action": "add-tube", "structure": NAME, "start": [530004, 179998.6, 0.3], "end": [530006, 179998.6, 1.8]}
    save(scheme_of(brace), folder / "earlier.scaffold")
    options = ["--only", "drawings.pdf,calculations.pdf", "--also", "review.html", "--since", "earlier.scaffold"]
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        done = CliRunner().invoke(cli, ["export", "job.scaffold", "--out", ".", *options])
    assert done.exit_code == 1, done.output
    return folder, check(load(folder / "job.scaffold")), done.output


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    opened = Browser(tmp_path_factory.mktemp("profile"))
    yield opened
    opened.driver.quit()


def share(picture, colour):
    """Of the pixels that have this hue, in any light."""
    wanted = np.array(list(bytes.fromhex(colour[1:])), dtype=float)
    alike = picture @ wanted / np.linalg.norm(wanted) / np.maximum(np.linalg.norm(picture, axis=2), 1)
    return float((alike > 0.997).mean())


def drawn(picture):
    return float((np.ptp(picture, axis=2) > 30).mean())


def pink(picture):
    """Removed parts are seen through, which pales their hue."""
    red, green, blue = picture.transpose(2, 0, 1)
    return float(((red > green + 50) & (blue > green + 30) & (blue > 120)).mean())


def working_shown(browser):
    browser.wait_for(lambda: browser.one("#part").is_displayed())
    return browser.text("#part")


@pytest.mark.parametrize("size", [DESK, PHONE], ids=["desk", "phone"])
def test_a_checker_goes_from_a_failure_to_a_parts_working(browser, job, size):
    folder, report, _ = job
    browser.open(folder / "review.html", size)
    assert browser.text(".banner").startswith("FAIL")
    assert browser.driver.execute_script("return document.documentElement.scrollWidth") == size[0]
    assert browser.one("canvas").rect["height"] > 0.25 * size[1]
    whole = browser.picture()
    assert share(whole, "#c4001a") > 0.001 and share(whole, BANDS[0][1]) > 0.005

    # Its link brings the ledger to the middle of the view, where it is then tapped.
    browser.press(f"details [data-part$='{LEDGER.removeprefix(NAME)}']")
    by_link = working_shown(browser)
    browser.gesture([browser.middle() * (0.1, 1) + (0, 0.45 * browser.one("canvas").rect["height"])])
    browser.wait_for(lambda: browser.text("#part .id") != LEDGER or not browser.one("#part").is_displayed())
    browser.gesture([browser.middle()])
    browser.wait_for(lambda: browser.one("#part").is_displayed() and browser.text("#part .id") == LEDGER)
    assert working_shown(browser) == by_link
    findings = report.findings_for(LEDGER)
    assert len(browser.all("#part details")) == len(findings) > 2
    for finding in findings:
        for line in (finding.clause, finding.message, *finding.working):
            assert line.replace("_", "") in by_link.replace("_", "")
    assert "Fail" in browser.one("#part details[open] summary").text
    assert share(browser.picture(), "#8a2be2") > 0.001

    browser.press("#back")
    assert browser.one("#overview").is_displayed()
    assert np.abs(browser.picture() - whole).mean() < 1
    middle, steps = browser.middle(), np.linspace(0, 1, 4)[:, None]
    browser.gesture(middle + steps * (40, 10))
    turned = browser.picture()
    assert np.abs(turned - whole).mean() > 3 and browser.one("#overview").is_displayed()
    if size == PHONE:
        apart = (60, 0) - steps * (40, 0)
        browser.gesture(middle + apart, middle - apart)
        assert drawn(browser.picture()) < drawn(turned) / 2 and browser.one("#overview").is_displayed()
    assert browser.faults() == []


def test_it_fetches_nothing_and_keeps_the_users_text_as_text(browser, job):
    page = job[0] / "review.html"
    browser.open(page)
    browser.one("#wanted").send_keys("ledger b/l2/1", Keys.ENTER)
    next(link for link in browser.all("#part .link") if link.text == LEDGER).click()
    assert browser.wait_for(lambda: browser.all("#part .id"))[0].get_property("textContent") == LEDGER
    assert browser.text("h1") == browser.text("#part .typed") == browser.text("#overview .reply .typed") == TEXT
    assert browser.text("#part .quiet").startswith(TEXT)
    assert (browser.all("#typed, img"), len(browser.all("script"))) == ([], 3)
    events = [json.loads(entry["message"])["message"] for entry in browser.driver.get_log("performance")]
    asked = {each["params"]["request"]["url"] for each in events if each["method"] == "Network.requestWillBeSent"}
    assert asked == {page.resolve().as_uri()} and browser.faults() == []
    assert "17.25" not in browser.text("main"), "The estimator's figures are not for the client."


def test_it_colours_the_changes(browser, job):
    browser.open(job[0] / "review.html")
    assert pink(browser.picture()) < 0.0001
    browser.press("[data-colouring]")
    assert "Added: 0Moved or changed: 1Removed: 3" in browser.text("#legend")
    picture = browser.picture()
    assert share(picture, "#e08a00") > 0.001 and pink(picture) > 0.0005


def test_the_findings_can_be_read_where_scripts_are_barred(browser, job):
    folder, report, _ = job
    browser.open(folder / "review.html", PHONE, scripts=False)
    assert browser.one("#no-view").is_displayed() and not browser.all("canvas")
    assert len(browser.all("#overview details")) == len(report.findings)
    assert all(finding.message in browser.text("#overview") for finding in report.findings)


def test_the_highest_figure_is_the_same_everywhere(browser, job):
    folder, report, exported = job
    figure = f"Highest utilisation {max(report.utilisation.values()):.2f} ("
    browser.open(folder / "review.html")
    checked = CliRunner().invoke(cli, ["check", str(folder / "job.scaffold")]).output
    sheets, (first_page, *_) = page_texts(folder / "drawings.pdf"), page_texts(folder / "calculations.pdf")
    for text in (browser.text("#highest"), checked, exported, first_page, *sheets):
        assert re.findall(r"Highest utilisation .*?\(", text) == [figure]


def test_a_part_that_was_not_checked_is_not_coloured_as_passing(browser, tmp_path):
    """With no ties it cannot stand, so no part has a figure that it may pass on."""
    report = check(parse(facade(lifts=[2, 2, 2], tie_every_lifts=0)))
    assert report.verdict == "fail"
    browser.open(*export(report, tmp_path, only=["review.html"]))
    picture = browser.picture()
    assert share(picture, "#c4001a") > 0 and all(share(picture, colour) == 0 for _, colour in BANDS[:2])
