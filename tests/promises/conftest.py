# SPDX-License-Identifier: MIT
"""Each test runs once for every release, in a shop that holds that release's files."""

import pytest

from promises.release import RELEASES, lay_out


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request, shop):
    lay_out(request.param, shop)
    return request.param
