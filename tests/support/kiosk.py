# SPDX-License-Identifier: MIT
"""A machine with a touch screen of 800×480, and no terminal or keyboard."""

import os
import subprocess
import time
import unicodedata
from pathlib import Path

from .big_day import gtin
from .client import until
from .returns import day
from .web import restart, serve

TOP = Path(__file__).parents[2]
ACCENTS = {"\u0301": "ó", "\u030c": "č", "\u030a": "ů"}


class Kiosk:
    """Every tap is a touch event, at the middle of a button that is scrolled into view."""

    def __init__(self, shop, page):
        self.shop, self.page, self.web, self.time = shop, page, None, time.time()
        self.notes, self.downloads = shop.folder / "notes", shop.folder / "downloads"
        self.notes.mkdir()
        shop.titles.write_text("code\n")
        shop.start_daemon("--deliveries", self.notes)
        page.driver.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": True})
        page.driver.execute_cdp_cmd("Page.setInterceptFileChooserDialog", {"enabled": True})
        page.driver.execute_cdp_cmd("Browser.setDownloadBehavior",
                                    {"behavior": "allow", "downloadPath": str(self.downloads)})

    def start(self, number, *flags, page="returns"):
        """Switches the machine on, on that day of December, and touches the launcher."""
        flags = "--tally", self.shop.folder / "returns.tally", "--on", str(day(number)), *flags
        turns = f"/{page}" not in self.page.driver.current_url
        self.page.driver.get("about:blank")
        self.web = restart(self.shop, self.web, *flags) if self.web else serve(self.shop, *flags)
        if turns:
            # No claim outlasts a night, but here the other side's lingers, and would refuse this.
            self.shop.client().wait_for_scanner(Claimed=False)
        launcher = TOP / "rules/open-desk", *["--arrivals"] * (page == "arrivals"), "echo"
        address = subprocess.check_output(launcher, text=True, env={
            "PATH": os.environ["PATH"], "XDG_RUNTIME_DIR": self.shop.folder,
            "PUBSCAN_PORT": str(self.web.port), "PUBSCAN_TOKEN_FILE": self.shop.folder / "token1"})
        assert self.web.token not in address
        assert (self.shop.folder / "pubscan-desk.html").stat().st_mode & 0o777 == 0o600
        self.page.driver.get(address.strip())
        until(lambda: self.page.run("return document.querySelector('#status.good')"), "the desk")

    def place_of(self, name):
        return self.page.run("""const top = document.querySelector('dialog[open]') || document;
            const label = (each) => each.getAttribute('aria-label') || each.textContent;
            const shown = [...top.querySelectorAll('button')].filter((each) => each.offsetHeight);
            const found = shown.find((each) => label(each) === arguments[0]) ||
                shown.find((each) => label(each).startsWith(arguments[0]));
            if (!found) return null;
            found.scrollIntoView({block: 'nearest'});
            const box = found.getBoundingClientRect();
            window.wasTapped = false;
            found.addEventListener('click', () => { window.wasTapped = true; });
            return {x: box.x + box.width / 2, y: box.y + box.height / 2};""", name)

    def tap(self, *names, times=1):
        for name in names:
            place = until(lambda: self.place_of(name), name, 30)
            assert self.page.fits(), name
            # Each a second after the last, so that none is half of a double touch.
            self.time += 1
            for kind, points in [("touchStart", [place]), ("touchEnd", [])] * times:
                self.page.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {
                    "type": kind, "touchPoints": points, "timestamp": self.time})
            until(lambda: self.page.run("return window.wasTapped !== false"), f"{name}'s tap", 30)

    def type(self, text):
        """The keys start with a capital."""
        for index, letter in enumerate(unicodedata.normalize("NFD", text)):
            if index and letter.isupper():
                self.tap("Velké písmeno")
            self.tap(f"Znaménko jako v {ACCENTS[letter]}" if letter in ACCENTS else
                     "Mezera" if letter == " " else letter)
        self.tap("Hotovo")

    def pick(self, button, name, data):
        """The browser's own dialog for files cannot be driven, so the file is handed over."""
        (self.shop.folder / name).write_bytes(data)
        self.tap(button)
        self.page.driver.find_element("id", "file").send_keys(str(self.shop.folder / name))

    def scan(self, number, *shown):
        self.shop.port.send(f"{gtin(number)}50\r")
        self.page.shows("last", *shown)

    def downloaded(self, name):
        until((self.downloads / name).exists, name)
        return self.downloads / name

    def printed(self):
        return until(lambda: self.page.run(
            "return document.getElementById('note').contentDocument.body?.innerText"), "a note")

    def framed(self):
        """The text of the report in the office."""
        return self.page.run("return document.querySelector('#office iframe')"
                             "?.contentDocument.body?.innerText") or ""

    def spilling(self):
        return self.page.run("""return [...document.querySelectorAll('button, header p')]
            .filter((each) => each.scrollHeight > each.clientHeight + 2 ||
                each.scrollWidth > each.clientWidth + 2).map((each) => each.textContent)""")
