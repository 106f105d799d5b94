# SPDX-License-Identifier: MIT
# The kernel module. KUNIT=1 adds pubscan-test.ko; KMOD_FLAGS go to kbuild.

KDIR ?= /lib/modules/$(shell uname -r)/build
KMOD_DIR ?= $(B)/kmod
KMOD_SOURCES := Kbuild mk/version.mk debian/changelog \
	$(wildcard core/stream/*.[ch] kmod/*.[ch] kmod/*/*.[ch])

## kmod: Build the kernel module
# kbuild writes beside the sources, so it works on a copy.
.PHONY: kmod
kmod:
	@test -d $(KDIR) || { echo "No kernel headers in $(KDIR): install them, or set KDIR." >&2; \
		exit 1; }
	@mkdir -p $(KMOD_DIR)
	@cp -u --parents $(KMOD_SOURCES) $(KMOD_DIR)
	$(MAKE) -C $(KDIR) M=$(abspath $(KMOD_DIR)) KUNIT=$(KUNIT) $(KMOD_FLAGS) modules

KMOD_RELEASE = $(firstword $(shell /sbin/modinfo -F vermagic $(KMOD_DIR)/pubscan.ko))

## install-kmod: Install the kernel module
.PHONY: install-kmod
install-kmod: $(KMOD_DIR)/pubscan.ko
	install -D -m 644 $< "$(DESTDIR)/lib/modules/$(KMOD_RELEASE)/updates/pubscan.ko"
	$(if $(DESTDIR),,/sbin/depmod $(KMOD_RELEASE))

$(KMOD_DIR)/pubscan.ko:
	@$(MAKE) kmod
