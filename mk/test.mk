# SPDX-License-Identifier: MIT
# The test suites.

# Sub-makes use every core unless the caller chose a number.
PARALLEL = --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

UNIT_PROGRAMS := $(patsubst %.c,$(B)/%,$(sort $(wildcard tests/unit/test_*.c)))

$(B)/obj/tests/%.o: ALL_CPPFLAGS += -Itests

$(B)/tests/unit/test_share $(B)/tests/unit/test_share_in $(B)/tests/unit/test_gaps: \
	$(patsubst %,$(B)/obj/desk/rules/%.o,share share_in gaps last_check continuing)

$(UNIT_PROGRAMS): $(B)/%: $(B)/obj/%.o $(B)/libhost.a $(B)/libcore.a
	@mkdir -p $(@D)
	$(LINK) -o $@ $(filter %.o,$^) $(filter %.a,$^) $(HOST_LIBS) $(call libs,glib-2.0) -lcmocka

$(B)/examples/till: $(B)/obj/examples/till.o $(B)/$(CLIENT_SONAME) $(B)/$(SONAME)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^

.PHONY: unit-programs check test
unit-programs: $(UNIT_PROGRAMS) $(B)/examples/till

## check: Run the tests that need no guest
check: SUITES := unit cli dbus promises
## test: Run all tests, with QEMU guests
test: SUITES := unit cli dbus promises browser fuzz install guest-6.12 guest-6.1 debug packages
check test: %: deps-%
	@$(MAKE) -s $(PARALLEL) B=$(B)/san SANITIZE=1 WERROR=1 all unit-programs
	@PUBSCAN_BUILD=$(B)/san tests/run $(SUITES)
