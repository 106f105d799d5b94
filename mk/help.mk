# SPDX-License-Identifier: MIT
# `make help` prints each line of the makefiles that starts with two number signs.

## help: Print this list
.PHONY: help
help:
	@sed -n 's/^## \([a-z-]*\): /\1\t/p' $(MAKEFILE_LIST) | sort | expand -t 14
	@echo
	@echo 'Variables: PREFIX and DESTDIR; B, the build folder; KDIR, the kernel headers.'
