# SPDX-License-Identifier: MIT
# What other programs need to link libpubscan.

PKGCONFIGDIR ?= $(LIBDIR)/pkgconfig
LIB_FILE := libpubscan.so.$(VERSION)

.PHONY: install-lib uninstall-lib
# Another release's file goes, or ldconfig might link to it.
install-lib: $(B)/$(SONAME)
	install -d "$(DESTDIR)$(LIBDIR)" "$(DESTDIR)$(INCLUDEDIR)" "$(DESTDIR)$(PKGCONFIGDIR)"
	install -m 644 $< "$(DESTDIR)$(LIBDIR)/$(LIB_FILE)"
	ln -sf $(LIB_FILE) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/libpubscan.so"
	find "$(DESTDIR)$(LIBDIR)/" -maxdepth 1 -name '$(SONAME).*' ! -name $(LIB_FILE) -delete
	install -m 644 core/include/pubscan.h "$(DESTDIR)$(INCLUDEDIR)/pubscan.h"
	sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@LIBDIR@|$(LIBDIR)|' \
		-e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' -e 's|@VERSION@|$(VERSION)|' \
		core/pubscan.pc.in > "$(DESTDIR)$(PKGCONFIGDIR)/pubscan.pc"
	chmod 644 "$(DESTDIR)$(PKGCONFIGDIR)/pubscan.pc"

uninstall-lib:
	rm -f $(foreach file,$(LIB_FILE) $(SONAME) libpubscan.so,"$(DESTDIR)$(LIBDIR)/$(file)") \
		"$(DESTDIR)$(INCLUDEDIR)/pubscan.h" "$(DESTDIR)$(PKGCONFIGDIR)/pubscan.pc"
