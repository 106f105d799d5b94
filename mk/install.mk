# SPDX-License-Identifier: MIT
# `make install` and `make uninstall`, with DESTDIR and PREFIX.

# udev's hwdb and the system bus do not look in /usr/local.
UDEVDIR ?= /usr/lib/udev
DBUSDIR ?= /usr/share/dbus-1
UNITDIR ?= $(PREFIX)/lib/systemd/system
SYSUSERSDIR ?= $(PREFIX)/lib/sysusers.d

# source:destination
PROGRAMS := $(B)/pubscan:$(BINDIR)/pubscan $(B)/pubscand:$(BINDIR)/pubscand
DATA := rules/70-pubscan.hwdb:$(UDEVDIR)/hwdb.d/70-pubscan.hwdb \
	rules/70-pubscan.rules.in:$(UDEVDIR)/rules.d/70-pubscan.rules \
	rules/pubscand.service.in:$(UNITDIR)/pubscand.service \
	rules/pubscan.sysusers:$(SYSUSERSDIR)/pubscan.conf \
	rules/org.pubscan.Pubscan1.conf:$(DBUSDIR)/system.d/org.pubscan.Pubscan1.conf \
	rules/org.pubscan.Pubscan1.service:$(DBUSDIR)/system-services/org.pubscan.Pubscan1.service \
	kmod/uapi/kernel.h:$(INCLUDEDIR)/pubscan/kernel.h \
	core/stream/record.h:$(INCLUDEDIR)/pubscan/record.h
SETTINGS := $(DESTDIR)$(SYSCONFDIR)/pubscan/pubscan.conf

source_of = $(firstword $(subst :, ,$(1)))
destination_of = $(DESTDIR)$(lastword $(subst :, ,$(1)))

define install_file
install -D -m $(2) $(call source_of,$(1)) "$(call destination_of,$(1))"
$(if $(filter %.in,$(call source_of,$(1))),sed -i 's|@BINDIR@|$(BINDIR)|' "$(call destination_of,$(1))")

endef

.PHONY: install
install: all install-lib
	$(foreach file,$(PROGRAMS),$(call install_file,$(file),755))
	$(foreach file,$(DATA),$(call install_file,$(file),644))
	test -e "$(SETTINGS)" || install -D -m 644 rules/pubscan.conf "$(SETTINGS)"
