# SPDX-License-Identifier: MIT
"""From a scan's last byte to a page's handler, beside the same to a line from `monitor`."""

import os
import statistics
import subprocess
import time

from support.chromium import chromium
from support.shop import open_shop
from support.web import serve

SCAN, COUNT = "977086259200526352\r", 200
LISTEN = """const { connect } = await import("/pubscan.js");
    window.times = [];
    await new Promise((onStatus) => connect({ onStatus, onScan() {
        times.push(performance.timeOrigin + performance.now()); } }));"""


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


def measure(build, folder):
    with open_shop(build, folder) as shop, chromium() as driver:
        shop.start_daemon()
        web = serve(shop)
        page = statistics.median(to_page(shop, driver, web))
        monitor = statistics.median(to_monitor(shop))
    print(f"last byte to a page's handler: {page:.2f} ms; to monitor: {monitor:.2f} ms; "
          f"{page - monitor:.2f} ms more {'meets' if page - monitor <= 5 else 'MISSES'} ≤ 5")
