# SPDX-License-Identifier: MIT
include mk/version.mk
VERSION := $(PUBSCAN_VERSION)

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
# udev and the system bus look in no other prefix, so under any other all stays inside it.
SYSTEM_WIDE := $(filter /usr /usr/local,$(PREFIX))
SYSCONFDIR ?= $(if $(SYSTEM_WIDE),,$(PREFIX))/etc

# With no, a till's build: pubscan lacks the desk, its server and labels, and their libraries.
DESK ?= yes
$(if $(filter yes no,$(DESK)),,$(error DESK is yes or no, not '$(DESK)'))
WITH_DESK := $(filter yes,$(DESK))

# Where everything built goes.
B ?= build

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:

include mk/build.mk
include $(filter-out mk/build.mk mk/version.mk,$(sort $(wildcard mk/*.mk)))

## clean: Remove all that was built
.PHONY: clean
clean:
	rm -rf $(B)
