#!/bin/sh
# SPDX-License-Identifier: MIT
# Prints each scan's code and issue. Needs jq.
#
# `pubscan monitor` is the D-Bus client here: it reconnects, catches up and drops repeats.
# With --claim, the scanners type nothing for as long as this runs.
pubscan monitor --json "$@" |
	jq --unbuffered --raw-output '"\(.gtin // "-") \(.issue // "-")"'
