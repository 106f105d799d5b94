# SPDX-License-Identifier: MIT
"""`pubscan serve`, and a client of it that is no browser."""

import http.client
import json
from urllib.parse import urlencode, urlsplit


class Web:
    """The server at an address that it has printed."""

    def __init__(self, address):
        self.address = address
        self.port, self.token = urlsplit(address).port, address.split("token=")[1]

    def url(self, path):
        return self.address.replace("/?", f"{path}?")

    def ask(self, path, headers={}, method="GET", body=None, **query):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        connection.request(method, f"{path}?{urlencode({'token': self.token} | query)}", body,
                           headers | {"Connection": "close"})
        return connection.getresponse()

    def upload(self, body, **answers):
        """As the page /returns sends a supplier's note."""
        return self.ask("/returns/upload", {"Origin": f"http://127.0.0.1:{self.port}"}, "POST",
                        body, **answers)


def serve(shop, *flags, port=0):
    program = shop.start("pubscan", "serve", "--session", "--port", str(port), *flags)
    web = Web(program.wait_for("token=").out.splitlines()[0])
    web.program = program
    return web


def restart(shop, web, *flags):
    web.program.process.kill()
    web.program.wait()
    return serve(shop, *flags, port=web.port)


def message(response):
    """The next server-sent event's fields."""
    fields = {}
    while line := response.readline().decode().rstrip("\n"):
        name, value = line.split(": ", 1)
        fields[name] = json.loads(value) if name == "data" else value
    return fields


def scans(response, count):
    found = []
    while len(found) < count:
        fields = message(response)
        assert fields or not response.isclosed(), "the stream has ended"
        found += [fields["data"]] if "data" in fields and "event" not in fields else []
    return found
