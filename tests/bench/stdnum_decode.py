# SPDX-License-Identifier: MIT
"""As much of `pubscan decode --json` as python3-stdnum does for books."""
import json
import sys

from stdnum import isbn

for line in sys.stdin:
    code = isbn.validate(line.strip())
    print(json.dumps({"raw": code, "kind": "book", "gtin": code, "isbn": isbn.format(code)}))
