# SPDX-License-Identifier: MIT
# The version is that of the changelog's first line, since dpkg will take it from nowhere else.
# Kbuild includes this too, and there VERSION is the kernel's.
PUBSCAN_VERSION := $(shell sed -n '1s/^pubscan .\([0-9.]*\).*/\1/p' \
	$(dir $(lastword $(MAKEFILE_LIST)))../debian/changelog)
