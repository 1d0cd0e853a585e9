"""Works a page in headless Chromium, with a mouse or with fingers."""

import io
import os
import shutil

import numpy as np
from PIL import Image
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait

FLAGS = (
    *("--headless", "--no-first-run", "--disable-dev-shm-usage"),
    # Chromium would otherwise call its makers.
    *("--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"),
    # WebGL with no graphics card.
    *("--use-angle=swiftshader", "--enable-unsafe-swiftshader"),
)
DESK, PHONE = (1280, 760), (390, 780)


class Browser:
    def __init__(self, profile):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium") or shutil.which("chromium-browser") or ""
        for flag in (*FLAGS, f"--user-data-dir={profile}"):
            options.add_argument(flag)
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            options.add_argument("--no-sandbox")  # it will not start as root otherwise
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        # Given the driver's path, Selenium downloads nothing.
        self.driver = webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))
        self.send("Network.enable")
        self.send("Network.emulateNetworkConditions", offline=True, latency=0, downloadThroughput=0, uploadThroughput=0)

    def send(self, command, **parameters):
        return self.driver.execute_cdp_cmd(command, parameters)

    def open(self, path, size=DESK, scripts=True):
        self.touch = size[0] < 500 or size[1] < 500
        metrics = {"width": size[0], "height": size[1], "deviceScaleFactor": 1, "mobile": self.touch}
        self.send("Emulation.setDeviceMetricsOverride", **metrics)
        self.send("Emulation.setTouchEmulationEnabled", enabled=self.touch)
        self.send("Emulation.setScriptExecutionDisabled", value=not scripts)
        for log in ("browser", "performance"):
            self.driver.get_log(log)
        self.driver.get(path.resolve().as_uri())

    def one(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def text(self, selector):
        """All of it, folded or not."""
        return self.one(selector).get_property("textContent")

    def press(self, selector):
        element = self.one(selector)
        self.driver.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
        element.click()

    def wait_for(self, condition):
        return WebDriverWait(self.driver, 120, 0.05).until(lambda _: condition())

    def settle(self):
        self.driver.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")

    def middle(self):
        box = self.one("canvas").rect
        return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])

    def gesture(self, *fingers):
        """Each finger is the places that it passes through. The mouse is one finger."""
        steps = [[{"x": float(x), "y": float(y)} for x, y in step] for step in zip(*fingers, strict=True)]
        for number, points in enumerate(steps):
            if self.touch:
                self.send("Input.dispatchTouchEvent", type="touchMove" if number else "touchStart", touchPoints=points)
            else:
                kind = "mouseMoved" if number else "mousePressed"
                self.send("Input.dispatchMouseEvent", type=kind, button="left", buttons=1, **points[0])
        if self.touch:
            self.send("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])
        else:
            self.send("Input.dispatchMouseEvent", type="mouseReleased", button="left", **steps[-1][0])
        self.settle()

    def picture(self):
        """The view as it is on the screen, as rows of RGB."""
        self.settle()
        box = self.one("canvas").rect
        screen = Image.open(io.BytesIO(self.driver.get_screenshot_as_png())).convert("RGB")
        corners = (box["x"], box["y"], box["x"] + box["width"], box["y"] + box["height"])
        return np.array(screen.crop(corners)).astype(int)

    def faults(self):
        return [entry["message"] for entry in self.driver.get_log("browser") if entry["level"] == "SEVERE"]
