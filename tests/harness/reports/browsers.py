"""Chromium and Firefox, and the report's page as a reader uses it."""

import base64
import os
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import parse_qsl, urlencode, urlsplit

import pytest
from selenium import webdriver
from selenium.common import StaleElementReferenceException, TimeoutException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.ui import Select, WebDriverWait

from screenshot import browser_flags, find_browser

INSTALLED = Path(__file__).parents[3] / "build" / "browsers"
AXE = INSTALLED / "node_modules" / "axe-core" / "axe.min.js"
WIDE, PHONE = (1280, 900), (390, 844)


def need(found, what):
    """`.ci/browsers` installs it on Linux, so CI there may not do without."""
    if not found:
        in_ci = os.environ.get("CI") == "true" and sys.platform == "linux"
        (pytest.fail if in_ci else pytest.skip)(f"{what} is missing: .ci/browsers installs it")
    return found


def chromium(folder, *, dark=False):
    options = webdriver.ChromeOptions()
    options.binary_location = need(find_browser(), "Chromium")
    options.enable_bidi = True
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    for flag in (*browser_flags(folder), *(["--force-dark-mode"] if dark else [])):
        options.add_argument(flag)
    service = webdriver.ChromeService(need(shutil.which("chromedriver"), "chromedriver"))
    return webdriver.Chrome(options, service)


def firefox(folder, *, dark=False):
    options = webdriver.FirefoxOptions()
    options.binary_location = need(
        shutil.which("firefox-esr") or shutil.which("firefox"), "Firefox"
    )
    options.enable_bidi = True
    options.add_argument("--headless")
    options.set_preference("network.dns.disabled", True)
    options.set_preference("network.captive-portal-service.enabled", False)
    options.set_preference("layout.css.prefers-color-scheme.content-override", int(not dark))
    own = shutil.which("geckodriver", path=INSTALLED / "gecko" / "bin")
    program = need(shutil.which("geckodriver") or own, "geckodriver")
    service = webdriver.FirefoxService(program, env={**os.environ, "HOME": str(folder)})
    return webdriver.Firefox(options, service)


class Page:
    def __init__(self, driver):
        self.driver = driver
        self.run = driver.execute_script
        driver.command_executor.client_config.websocket_timeout = 300  # A busy machine is slow.

    def open(self, path, size=WIDE, **address):
        """As from a link on another page."""
        self.driver.get("about:blank")
        viewport = dict(zip(("width", "height"), size, strict=True))
        self.driver.browsing_context.set_viewport(self.driver.current_window_handle, viewport)
        self.driver.get(f"{path.as_uri()}#/{urlencode(address)}")
        self.run(
            "window.errors = [];"
            "for (const kind of ['error', 'unhandledrejection', 'securitypolicyviolation'])"
            "  addEventListener(kind, (event) => errors.push(event.message ?? kind));"
        )
        return self

    def errors(self):
        logged = self.driver.get_log("browser") if self.driver.name == "chrome" else []
        logged = [each for each in logged if each["level"] != "INFO"]
        return logged + self.run("return window.errors ?? []")

    def all(self, selector):
        return self.driver.find_elements("css selector", selector)

    def texts(self, selector):
        """Of those that can be seen."""
        found = self.run(
            "return [...document.querySelectorAll(arguments[0])]"
            ".filter((each) => each.checkVisibility()).map((each) => each.innerText)",
            selector,
        )
        return [" ".join(each.split()) for each in found]

    def click(self, selector, text=""):
        next(e for e in self.all(selector) if e.is_displayed() and text in e.text).click()

    def press(self, *keys):
        ActionChains(self.driver).send_keys(*keys).perform()

    def paste(self):
        """The clipboard, as another field gets it."""
        self.all("#search")[0].click()
        control = Keys.COMMAND if sys.platform == "darwin" else Keys.CONTROL
        ActionChains(self.driver).key_down(control).send_keys("av").key_up(control).perform()
        return self.all("#search")[0].get_property("value")

    def sees(self, get, expected):
        """The browser follows its history in its own time."""
        try:
            wait = WebDriverWait(self.driver, 20, 0.05, [StaleElementReferenceException])
            wait.until(lambda _: get() == expected)
        except TimeoutException:
            assert get() == expected

    def choose(self, **filters):
        for name, text in filters.items():
            Select(self.all(f"#filters [name={name}]")[0]).select_by_visible_text(text)

    def listed(self):
        return [each.rpartition("/")[2] for each in self.texts("#list a")]

    def opened(self):
        return "".join(self.texts("#case-id"))

    def address(self):
        return dict(parse_qsl(urlsplit(self.driver.current_url).fragment.removeprefix("/")))

    def focused(self):
        return self.run("const it = document.activeElement; return it.id || it.innerText")

    def in_view(self, selector):
        return self.run(
            "const it = document.querySelector(arguments[0]), box = it.getBoundingClientRect();"
            "return it.contains(document.elementFromPoint(box.x + 9, box.y + box.height / 2))",
            selector,
        )

    def printed(self, folder):
        """The text of each sheet. The PDF is left in the folder."""
        printed = self.driver.browsing_context.print(self.driver.current_window_handle)
        (folder / "page.pdf").write_bytes(base64.b64decode(printed))
        command = [need(shutil.which("pdftotext"), "pdftotext"), "-raw", folder / "page.pdf", "-"]
        return subprocess.check_output(command, encoding="utf-8").split("\f")[:-1]

    def violations(self):
        """Of every rule that axe-core has switched on, best practices and WCAG 2.2 included."""
        need(AXE.exists(), "axe-core")
        self.run(AXE.read_text(encoding="utf-8"))
        self.driver.set_script_timeout(300)
        found = self.run("return axe.run({rules: {'target-size': {enabled: true}}})")
        assert "color-contrast" in [each["id"] for each in found["passes"]]
        return [
            (each["id"], node["target"], node["failureSummary"])
            for each in found["violations"]
            for node in each["nodes"]
        ]
