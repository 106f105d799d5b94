# SPDX-License-Identifier: MIT
"""A running daemon, and its one scanner."""

import pytest


@pytest.fixture
def client(shop):
    shop.start_daemon()
    return shop.client()


@pytest.fixture
def till(client):
    return client.wait_for_scanner(Id="till", State="reading")
