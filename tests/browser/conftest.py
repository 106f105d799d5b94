# SPDX-License-Identifier: MIT
"""One Chromium for all tests, and a page in it for each."""

import contextlib

import pytest
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.common.by import By

from support.chromium import chromium, resize
from support.client import until
from support.kiosk import Kiosk


class Page:
    def __init__(self, driver):
        self.driver, self.run = driver, driver.execute_script

    def text(self, id):
        """What is seen of it. A hidden element has an innerText too."""
        return self.run("const found = document.getElementById(arguments[0]);"
                        "return found.checkVisibility() ? found.innerText : ''", id)

    def shows(self, id, *texts):
        try:
            until(lambda: all(text in self.text(id) for text in texts), f"{texts} in #{id}", 30)
        except AssertionError as error:
            raise AssertionError(f"{error}; it has {self.text(id)!r}") from None

    def touch(self, *names):
        """Buttons, by the start of what a screen reader says of them."""
        for name in names:
            until(lambda: self.click(name), name, 30)

    def fits(self):
        """Nothing scrolls the page, and each button outside a list is whole and large enough."""
        return self.run("""const root = document.documentElement;
            const last = document.getElementById('last');
            return root.scrollWidth <= innerWidth && root.scrollHeight <= innerHeight &&
                last.scrollHeight <= last.clientHeight &&
                [...document.querySelectorAll('button:not(.scrolls button)')]
                    .filter((each) => each.offsetHeight).every((each) => {
                        const box = each.getBoundingClientRect();
                        return box.right <= innerWidth && box.bottom <= innerHeight &&
                            box.height >= 44 && box.width >= 44; })""")

    def click(self, name):
        with contextlib.suppress(StaleElementReferenceException):
            for button in self.driver.find_elements(By.XPATH, (
                    f"//button[starts-with(@aria-label, '{name}') or starts-with(., '{name}')]")):
                if button.is_displayed():
                    button.click()
                    return True


@pytest.fixture(scope="session")
def driver():
    with chromium() as started:
        yield started


@pytest.fixture
def page(driver, shop):
    first = driver.current_window_handle
    driver.switch_to.new_window("tab")
    resize(driver, 800, 480)
    yield Page(driver)
    errors = [entry for entry in driver.get_log("browser")
              if entry["source"] != "network" and "CORS" not in entry["message"]]
    driver.close()
    driver.switch_to.window(first)
    assert errors == []


@pytest.fixture
def kiosk(shop, page):
    return Kiosk(shop, page)
