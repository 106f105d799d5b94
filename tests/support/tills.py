# SPDX-License-Identifier: MIT
"""A till's own site, whose pages tell it what they sell, and the browser's tabs."""

import http.server
import json
import sqlite3
import threading
from contextlib import closing
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

from support.client import until

TOP = Path(__file__).parents[2]
SHIPPED = TOP / "web/pages/pubscan.js"
# Each report has a number, since they may overtake each other.
PAGE = """<title>till</title><link rel=icon href="data:,"><script type=module>
import { connect } from "/pubscan.js";
const given = Object.fromEntries(new URLSearchParams(location.search));
function report(what) {
  sessionStorage.count = Number(sessionStorage.count || 0) + 1;
  navigator.sendBeacon(`/${given.tab}?count=${sessionStorage.count}`, JSON.stringify(what));
}
addEventListener("pageshow", ({ persisted }) => { window.wasCached = persisted; });
connect({ claim: true, address: given.address, ...JSON.parse(given.options || "{}"),
  onScan: ({ raw }) => report({ raw }), onStatus: report });
</script>"""


class Site(http.server.ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.origin = f"http://127.0.0.1:{self.server_port}"
        self.script, self.headers, self.reports = SHIPPED, {}, []
        threading.Thread(target=self.serve_forever).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def of(self, tab):
        return [report for name, _, report in sorted(self.reports, key=lambda each: each[:2])
                if name == tab]

    def sold(self, tab):
        return [report["raw"] for report in self.of(tab) if "raw" in report]

    def status(self, tab):
        return [{}, *(report for report in self.of(tab) if "state" in report)][-1]

    def wait_for(self, tab, state, **more):
        wanted = {"state": state} | more
        try:
            until(lambda: self.status(tab).items() >= wanted.items(), f"{tab} to be {wanted}", 30)
        except AssertionError as error:
            raise AssertionError(f"{error}; it said {self.of(tab)[-5:]}") from None


class Handler(http.server.BaseHTTPRequestHandler):
    def answer(self, kind, body):
        self.send_response(200)
        for name, value in ({"Content-Type": kind} | self.server.headers).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body.encode())

    def do_GET(self):
        path = urlsplit(self.path).path
        if path == "/pubscan.js":
            self.answer("text/javascript", self.server.script.read_text())
        else:
            self.answer("text/html", PAGE if path in ("/sale", "/pay") else "<title>other</title>")

    def do_POST(self):
        url = urlsplit(self.path)
        report = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        self.server.reports.append((url.path[1:], int(parse_qs(url.query)["count"][0]), report))
        self.answer("text/plain", "")

    def log_message(self, *_):
        pass


class Tabs:
    """By name. Each is in a window of its own, and so is seen until it is hidden."""

    def __init__(self, driver):
        self.driver, self.home, self.handles = driver, driver.current_window_handle, {}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for name in [*self.handles]:
            self.close(name)

    def __getitem__(self, name):
        self.driver.switch_to.window(self.handles[name])
        return self.driver

    def open(self, name, url, kind="window"):
        self.driver.switch_to.new_window(kind)
        self.handles[name] = self.driver.current_window_handle
        self.driver.get(url)

    def close(self, name):
        self[name].close()
        del self.handles[name]
        self.driver.switch_to.window(self.home)

    def hide(self, name):
        self[name].minimize_window()

    def show(self, name):
        self[name].maximize_window()

    def freeze(self, name):
        self[name].execute_cdp_cmd("Page.setWebLifecycleState", {"state": "frozen"})

    def thaw(self):
        """The tab that was frozen last."""
        self.driver.execute_cdp_cmd("Page.setWebLifecycleState", {"state": "active"})


def in_tally(path):
    """What was scanned, less what was taken back."""
    if not path.exists():
        return []
    with closing(sqlite3.connect(path, timeout=30)) as tally:
        return [raw for raw, in tally.execute("SELECT raw FROM copies WHERE NOT undone")]
