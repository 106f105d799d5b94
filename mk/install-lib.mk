# SPDX-License-Identifier: MIT
# What other programs need to use the two libraries, from C and from Python.

PKGCONFIGDIR ?= $(LIBDIR)/pkgconfig
# Debian's Python looks in a folder with its version under /usr/local, and in one without under /usr.
PYTHON_VERSION = $(shell /usr/bin/python3 -V 2>/dev/null | grep -o '3\.[0-9]*' | head -1)
PYTHONDIR ?= $(PREFIX)/lib/python$(or $(if $(filter /usr/local,$(PREFIX)),$(PYTHON_VERSION)),3)/dist-packages

# The arguments are a library's name, its source's top folder, and its header below include/ there.
# Another release's file goes, or ldconfig might link to it.
define install_library
install -D -m 644 $(B)/lib$(1).so.0 "$(DESTDIR)$(LIBDIR)/lib$(1).so.$(VERSION)"
ln -sf lib$(1).so.$(VERSION) "$(DESTDIR)$(LIBDIR)/lib$(1).so.0"
ln -sf lib$(1).so.0 "$(DESTDIR)$(LIBDIR)/lib$(1).so"
find "$(DESTDIR)$(LIBDIR)/" -maxdepth 1 -name 'lib$(1).so.0.*' ! -name lib$(1).so.$(VERSION) -delete
install -D -m 644 $(2)/include/$(3) "$(DESTDIR)$(INCLUDEDIR)/$(3)"
install -D -m 644 $(2)/$(1).pc.in "$(DESTDIR)$(PKGCONFIGDIR)/$(1).pc"
sed -i -e 's|@PREFIX@|$(PREFIX)|' -e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' \
	-e 's|@VERSION@|$(VERSION)|' "$(DESTDIR)$(PKGCONFIGDIR)/$(1).pc"
endef

define uninstall_library
rm -f $(foreach end,.$(VERSION) .0,"$(DESTDIR)$(LIBDIR)/lib$(1).so$(end)") \
	"$(DESTDIR)$(LIBDIR)/lib$(1).so" "$(DESTDIR)$(INCLUDEDIR)/$(2)" \
	"$(DESTDIR)$(PKGCONFIGDIR)/$(1).pc"
endef

.PHONY: install-lib uninstall-lib
install-lib: $(B)/$(SONAME) $(B)/$(CLIENT_SONAME)
	$(call install_library,pubscan,core,pubscan.h)
	$(call install_library,pubscan-client,client,pubscan/client.h)
	install -D -m 644 -t "$(DESTDIR)$(PYTHONDIR)/pubscan" python/pubscan/*.py python/pubscan/py.typed
	$(if $(SYSTEM_WIDE),,sed -i 's|^LIBDIR = ""|LIBDIR = "$(LIBDIR)"|' \
		"$(DESTDIR)$(PYTHONDIR)/pubscan/_native.py")

uninstall-lib:
	$(call uninstall_library,pubscan,pubscan.h)
	$(call uninstall_library,pubscan-client,pubscan/client.h)
	rm -rf "$(DESTDIR)$(PYTHONDIR)/pubscan"
