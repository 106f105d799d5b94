# SPDX-License-Identifier: MIT
"""From a scan's last byte to a page's handler, and to the returns page with all of it laid out."""

import os
import statistics
import subprocess
import time

from bench.verdict import show
from support.big_day import gtin, write_notes
from support.chromium import chromium, resize
from support.client import Client, until
from support.shop import open_shop
from support.web import serve

SCAN, COUNT = "977086259200526352\r", 200
LISTEN = """const { connect } = await import("/pubscan.js");
    window.times = [];
    await new Promise((onStatus) => connect({ onStatus, onScan() {
        times.push(performance.timeOrigin + performance.now()); } }));"""

WATCH = """window.times = [];
    new MutationObserver(() => {
        document.body.getBoundingClientRect();
        times.push(performance.timeOrigin + performance.now());
    }).observe(document.getElementById("last"), { childList: true });"""


def to_page(shop, driver, web):
    # A page of the server that runs no script of its own.
    driver.get(web.url("/pages.css"))
    listen = LISTEN.replace("/pubscan.js", web.url("/pubscan.js"))
    driver.execute_script(f"return (async () => {{ {listen} }})()")
    sent = []
    for _ in range(COUNT):
        time.sleep(0.02)
        sent.append(time.time() * 1000)
        shop.port.send(SCAN)
    time.sleep(0.5)
    handled = driver.execute_script("return times")
    driver.get("about:blank")
    return [end - start for start, end in zip(sent, handled, strict=True)]


def to_monitor(shop):
    with subprocess.Popen(["pubscan", "monitor", "--session", "--json", "--count", str(COUNT)],
                          env=shop.env, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as monitor:
        monitor.stderr.readline()
        for _ in range(COUNT):
            time.sleep(0.02)
            start = time.time()
            shop.port.send(SCAN)
            os.read(monitor.stdout.fileno(), 65536)
            yield (time.time() - start) * 1000


def to_desk(shop, driver, copies, turn):
    """With 400 issues due, and the shelf shown."""
    def shows(text):
        until(lambda: text in driver.execute_script("return document.body.innerText"), text)

    flags = "--tally", shop.folder / f"{copies}-{turn}.tally", "--on", "2026-12-15"
    subprocess.run(["pubscan", "returns", "scan", "--stdin", *flags[1:], "--deliveries",
                    shop.folder / "notes.csv"], env=shop.env, check=True, capture_output=True,
                   text=True, input="".join(f"{gtin(n % 399)}+50\n" for n in range(copies)))
    web = serve(shop, *flags)
    # The last desk may have the scanner for some seconds more.
    with Client(shop.address) as client:
        client.wait_for_scanner(Claimed=False)
    driver.get(web.url("/returns"))
    for text in "Supplier 7", "Scanner ready", "Scan a copy":
        shows(text)
    driver.execute_script(f"document.querySelector('[aria-controls=shelf-panel]').click(); {WATCH}")
    sent = []
    for number in range(60):
        time.sleep(0.1)
        sent.append(time.time() * 1000)
        shop.port.send(f"{gtin(number % 20)}50\r")
    time.sleep(0.5)
    shown = driver.execute_script("return times")
    driver.get("about:blank")
    web.program.stop()
    return [end - start for start, end in zip(sent, shown, strict=True)]


def measure(build, folder):
    with open_shop(build, folder) as shop, chromium() as driver:
        write_notes(folder / "notes.csv")
        shop.start_daemon("--deliveries", folder / "notes.csv")
        web = serve(shop)
        page = statistics.median(to_page(shop, driver, web))
        monitor = statistics.median(to_monitor(shop))
        resize(driver, 800, 480)
        times = {20: [], 2000: []}
        for turn in range(2):
            for copies in times:
                times[copies] += to_desk(shop, driver, copies, turn)
    show("to /returns, 2,000 copies, ms", statistics.median(times[2000]), "20 copies",
         statistics.median(times[20]), most=1.5)
    print(f"last byte to a page's handler: {page:.2f} ms; to monitor: {monitor:.2f} ms; "
          f"{page - monitor:.2f} ms more {'meets' if page - monitor <= 5 else 'MISSES'} ≤ 5")
