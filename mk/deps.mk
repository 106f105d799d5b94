# SPDX-License-Identifier: MIT
# deps-GROUP installs what is lacking of tools/packages/GROUP. A target that needs it lists it as
# a prerequisite and compiles in a sub-make, so that `make -j` starts no compiler too early.

DEPS := $(patsubst tools/packages/%,deps-%,$(wildcard tools/packages/*))

.PHONY: $(DEPS)
$(DEPS): deps-%:
	@tools/install-deps $*
