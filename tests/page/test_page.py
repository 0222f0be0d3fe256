"""The page in headless Chromium. Needs the debug binary, `chromium` and `chromedriver`."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.ui import Select, WebDriverWait

ROOT = Path(__file__).parents[2]
BINARY = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "debug" / "eulerize"
HARBOUR = ROOT / "examples" / "harbour.osm"
QUIET = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
# How many pixels of the map have the colour of an entry of the legend.
PAINTED = """
const rgb = getComputedStyle(document.querySelector(`dt.${arguments[0]}`)).borderTopColor;
const [r, g, b] = rgb.match(/\\d+/g).map(Number);
const { data } = base.getContext("2d").getImageData(0, 0, base.width, base.height);
let count = 0;
for (let i = 0; i < data.length; i += 4) {
  count += data[i] === r && data[i + 1] === g && data[i + 2] === b;
}
return count;
"""


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium") or ""
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in QUIET + ["--no-sandbox"] * is_root:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        yield driver


class Page:
    def __init__(self, browser, folder):
        self.browser, self.folder = browser, folder
        self.run = browser.execute_script

    def open(self, source, flags, size=(1200, 800)):
        outputs = ["-o", "route.html", "-o", "route.gpx", "--format", "json"]
        command = [BINARY, "solve", source, *flags.split(), *outputs]
        self.answer = json.loads(subprocess.check_output(command, cwd=self.folder))
        screen = {"width": size[0], "height": size[1], "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
        self.browser.get((self.folder / "route.html").as_uri())

    def __getitem__(self, selector):
        return self.browser.find_element("css selector", selector)

    def wait(self, condition):
        WebDriverWait(self.browser, 30, poll_frequency=0.05).until(lambda _: condition())

    @property
    def cue(self):
        return self[".cue[aria-selected=true]"].get_attribute("id")


@pytest.fixture
def page(browser, tmp_path):
    yield Page(browser, tmp_path)
    assert [entry for entry in browser.get_log("browser") if entry["level"] == "SEVERE"] == []
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []


def test_it_draws_each_kind_of_street_and_shows_the_length(page):
    page.open(HARBOUR, "--profile car")
    assert page["#length"].text == f"{page.answer['distance'] / 1000:.2f} km"
    assert "optimal" in page["#verdict"].text and page["#credit"].is_displayed()
    for kind in ("served", "repeated", "omitted"):
        assert page.run(PAINTED, kind) > 20, kind


def test_the_list_and_the_map_lead_to_each_other(page):
    page.open(HARBOUR, "--profile bike")
    page["#cue-5"].click()
    assert page.cue == "cue-5" and page.run("return chart.step === cueSteps[5]")
    page["#fit"].click()
    # The middle of the last street that is passed just once, from the middle of the map.
    step, x, y = page.run("""
        const passes = (link) => data.steps.filter((step) => step[0] === link).length;
        const step = data.steps.findLastIndex(([link]) => passes(link) === 1);
        const [x, y] = chart.toScreen(partOf(steps[step].points, 0.5).end);
        return [step, x - chart.width / 2, y - chart.height / 2];
    """)
    ActionChains(page.browser).move_to_element_with_offset(page["#map"], x, y).click().perform()
    assert page.cue == f"cue-{page.run('return lastUpTo(cueSteps, arguments[0])', step)}" != "cue-5"


def test_the_keyboard_pans_zooms_and_plays(page):
    page.open(HARBOUR, "--profile bike")
    home = page.run("return chart.view")
    page["#map"].send_keys(Keys.ARROW_LEFT)
    assert page.run("return chart.view.x") == home["x"] + 80
    page["#map"].send_keys("+")
    assert page.run("return chart.view.zoom") > home["zoom"]
    page["#map"].send_keys("0")
    assert page.run("return chart.view") == home
    page["#cues"].send_keys(Keys.ARROW_DOWN, Keys.ARROW_DOWN)
    assert page.cue == "cue-2"
    page["#map"].send_keys(" ")
    page.wait(lambda: page.run("return list.current") > 2)
    page["#slider"].send_keys(Keys.END)
    assert page["#position"].text == page["#length"].text


def test_it_fits_a_phone_and_can_be_dragged(page):
    page.open(HARBOUR, "--profile foot", size=(360, 640))
    for control in ("#gpx", "#play", "#slider", "#speed", "#zoom-in", "#cue-0"):
        box = page[control].rect
        assert box["x"] + box["width"] <= 360 and box["y"] + box["height"] <= 640, control
        assert box["height"] >= 40, control
    before = page.run("return chart.view.x")
    ActionChains(page.browser).drag_and_drop_by_offset(page["#map"], 50, 0).perform()
    assert page.run("return chart.view.x") == pytest.approx(before + 50)


def test_it_offers_the_track_of_each_outing(page):
    page.open(HARBOUR, "--profile bike --max-length 6 --time-limit 1")
    outings = page.answer["outings"]
    Select(page["#outing"]).select_by_index(2)
    assert page.run("return chart.range[0]") == outings[1]["first_step"]
    saving = {"behavior": "allow", "downloadPath": str(page.folder)}
    page.browser.execute_cdp_cmd("Browser.setDownloadBehavior", saving)
    page["#gpx"].click()
    saved, written = page.folder / "harbour.gpx", (page.folder / "route.gpx").read_bytes()
    page.wait(lambda: saved.exists() and saved.read_bytes() == written)
    assert written.count(b"<trk>") == len(outings)


def test_a_name_stays_text(page):
    name = "</script><b>&"
    lines = [{"type": "LineString", "coordinates": [[x, 0], [x, 0.001]]} for x in (0, 0.001)]
    features = [{"type": "Feature", "properties": {"name": name}, "geometry": g} for g in lines]
    source = page.folder / "<i>&{{data}}.geojson"
    source.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    page.open(source, "")
    assert page["#cue-0 > b"].text == name
    assert page["h1"].get_property("textContent") == "<i>&{{data}}"
    assert page["#omissions button"].get_property("textContent").startswith(name)
