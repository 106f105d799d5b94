#!/bin/sh
# SPDX-License-Identifier: MIT
# Tells the running system that pubscan's files have changed, so that a scanner that is plugged in
# already needs no replugging. For `make install` and for the package's postinst.
if command -v systemd-hwdb >/dev/null; then
	systemd-hwdb --usr update || true
	# A database in /etc hides the one in /usr.
	[ ! -e /etc/udev/hwdb.bin ] || systemd-hwdb update || true
fi
# The group may add suppliers' notes. This is done once, so that an administrator's chmod holds.
notes=/etc/pubscan/deliveries
if [ -d $notes ] && [ ! -L $notes ] && [ "$(stat -c %u:%g $notes)" = 0:0 ]; then
	{ chgrp pubscan $notes && chmod g+ws $notes; } || true
fi
if [ -d /run/systemd/system ]; then
	systemctl daemon-reload || true
	busctl --quiet call org.freedesktop.DBus / org.freedesktop.DBus ReloadConfig || true
	udevadm control --reload || true
	# The hwdb marks the USB device, and the rules then ask for that mark from below it.
	udevadm trigger --settle --subsystem-match=usb --property-match=DEVTYPE=usb_device || true
	systemctl try-restart pubscand.service pubscan-serve.service 2>/dev/null || true
	! command -v pubscand >/dev/null || pubscand --reclassify || true
fi
