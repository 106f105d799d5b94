# SPDX-License-Identifier: MIT
"""A program that runs beside a test, with its output in files."""

import json
import os
import subprocess
import tempfile

from .client import until


class Program:
    def __init__(self, *command, **popen):
        self._out, self._err = (tempfile.NamedTemporaryFile() for _ in range(2))
        self.process = subprocess.Popen(command, stdout=self._out, stderr=self._err, **popen)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()
        self._out.close()
        self._err.close()

    @staticmethod
    def _read(file):
        with open(file.name, encoding="utf-8", errors="replace") as text:
            return text.read()

    @property
    def out(self):
        return self._read(self._out)

    @property
    def err(self):
        return self._read(self._err)

    def tail(self, size):
        fd = self._out.fileno()
        return os.pread(fd, size, max(os.fstat(fd).st_size - size, 0)).decode(errors="replace")

    def wait_for(self, text, count=1):
        def said():
            ended = self.process.poll() is not None
            found = (self.out + self.err).count(text) >= count
            assert found or not ended, f"it ended without {text!r}: {self.out}{self.err}"
            return found
        until(said, f"{text!r} from {self.process.args}")
        return self

    def events(self, count, seconds=60):
        until(lambda: self.out.count("\n") >= count, f"{count} lines", seconds)
        return [json.loads(line) for line in self.out.split("\n")[:-1]]

    def wait(self):
        return self.process.wait(120)

    def stop(self):
        self.process.terminate()
        return self.wait()
