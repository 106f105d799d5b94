# SPDX-License-Identifier: MIT
# `make install` and `make uninstall`, with DESTDIR and PREFIX.

SYSTEM_PREFIX := $(if $(SYSTEM_WIDE),/usr,$(PREFIX))
UDEVDIR ?= $(SYSTEM_PREFIX)/lib/udev
DBUSDIR ?= $(SYSTEM_PREFIX)/share/dbus-1
UNITDIR ?= $(PREFIX)/lib/systemd/system
SYSUSERSDIR ?= $(PREFIX)/lib/sysusers.d
MANDIR ?= $(DATADIR)/man

# source:destination
PROGRAMS := $(B)/pubscan:$(BINDIR)/pubscan $(B)/pubscand:$(BINDIR)/pubscand
DATA := rules/70-pubscan.hwdb:$(UDEVDIR)/hwdb.d/70-pubscan.hwdb \
	rules/70-pubscan.rules.in:$(UDEVDIR)/rules.d/70-pubscan.rules \
	rules/pubscand.service.in:$(UNITDIR)/pubscand.service \
	rules/pubscan.sysusers:$(SYSUSERSDIR)/pubscan.conf \
	rules/org.pubscan.Pubscan1.conf:$(DBUSDIR)/system.d/org.pubscan.Pubscan1.conf \
	rules/org.pubscan.Pubscan1.service:$(DBUSDIR)/system-services/org.pubscan.Pubscan1.service \
	daemon/bus/org.pubscan.Pubscan1.xml:$(DBUSDIR)/interfaces/org.pubscan.Pubscan1.xml \
	cli/completion.bash:$(DATADIR)/bash-completion/completions/pubscan \
	docs/man/pubscan.1:$(MANDIR)/man1/pubscan.1 \
	docs/man/pubscan.conf.5:$(MANDIR)/man5/pubscan.conf.5 \
	docs/man/pubscand.8:$(MANDIR)/man8/pubscand.8 \
	kmod/uapi/kernel.h:$(INCLUDEDIR)/pubscan/kernel.h \
	core/stream/record.h:$(INCLUDEDIR)/pubscan/record.h
DESK_PROGRAMS := rules/open-desk:$(DATADIR)/pubscan/open-desk
DESK_DATA := rules/pubscan-serve.service.in:$(UNITDIR)/pubscan-serve.service \
	web/pages/pubscan.js:$(DATADIR)/pubscan/pubscan.js \
	$(B)/po/pubscan-arrivals.desktop.in:$(DATADIR)/applications/pubscan-arrivals.desktop \
	$(B)/po/pubscan-desk.desktop.in:$(DATADIR)/applications/pubscan-desk.desktop
SETTINGS := $(DESTDIR)$(SYSCONFDIR)/pubscan/pubscan.conf

source_of = $(firstword $(subst :, ,$(1)))
destination_of = $(DESTDIR)$(lastword $(subst :, ,$(1)))
# A command for the running system, which an install elsewhere must not touch.
when_live = $(if $(SYSTEM_WIDE),$(if $(DESTDIR),,$(1)))

define install_file
install -D -m $(2) $(call source_of,$(1)) "$(call destination_of,$(1))"
$(if $(filter %.in,$(call source_of,$(1))),sed -i 's|@BINDIR@|$(BINDIR)|; s|@DATADIR@|$(DATADIR)|; s|@SYSCONFDIR@|$(SYSCONFDIR)|' "$(call destination_of,$(1))")

endef

.PHONY: install uninstall
## install: Install the programs, the libraries and the rules
install: all install-lib
	$(foreach file,$(PROGRAMS) $(if $(WITH_DESK),$(DESK_PROGRAMS)),$(call install_file,$(file),755))
	$(foreach file,$(DATA) $(if $(WITH_DESK),$(DESK_DATA)),$(call install_file,$(file),644))
	install -d "$(dir $(SETTINGS))deliveries"
	test -e "$(SETTINGS)" || install -D -m 644 rules/pubscan.conf "$(SETTINGS)"
	$(call when_live,/sbin/ldconfig; systemd-sysusers pubscan.conf; PATH="$$PATH:$(BINDIR)" sh rules/activate.sh)

## uninstall: Remove them, and the module
# Settings that were changed stay, and so does the title list.
uninstall: uninstall-lib
	$(call when_live,-systemctl disable --now pubscan-serve.service; systemctl stop pubscand.service)
	rm -f $(foreach file,$(PROGRAMS) $(DATA) $(DESK_PROGRAMS) $(DESK_DATA),"$(call destination_of,$(file))")
	$(if $(SYSTEM_WIDE),rm -f "$(DESTDIR)"/lib/modules/*/updates/pubscan.ko)
	! cmp -s rules/pubscan.conf "$(SETTINGS)" || rm "$(SETTINGS)"
	rmdir "$(DESTDIR)$(INCLUDEDIR)/pubscan" "$(DESTDIR)$(DATADIR)/pubscan" \
		"$(dir $(SETTINGS))deliveries" "$(dir $(SETTINGS))" \
		2>/dev/null || true
	$(call when_live,/sbin/ldconfig; /sbin/depmod --quick; sh rules/activate.sh)
