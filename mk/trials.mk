# SPDX-License-Identifier: MIT
# The long runs: soak, fuzz, bench and matrix. `make test` has the first two in short.

FUZZ_SECONDS ?= 600
FUZZ_PROGRAMS := $(patsubst %.c,$(B)/%,$(sort $(wildcard tests/fuzz/*.c)))
BENCH_PROGRAMS := $(patsubst %.c,$(B)/%,$(sort $(wildcard tests/bench/*.c)))

FUZZED := cli/recording desk/commands/command.c desk/intake client/library/cursor.c web/http/origin.c \
	daemon/bus/claims_file.c daemon/common/fdstore.c daemon/common/log.c

$(FUZZ_PROGRAMS): $(B)/%: $(B)/obj/%.o $(call objects,$(FUZZED)) $(B)/libhost.a $(B)/libcore.a
	@mkdir -p $(@D)
	$(LINK) -fsanitize=fuzzer -o $@ $^ $(HOST_LIBS)

$(BENCH_PROGRAMS): $(B)/%: $(B)/obj/%.o $(B)/libcore.a
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(HOST_LIBS)

.PHONY: matrix soak fuzz fuzzers fuzz-programs bench bench-programs
fuzz-programs: $(FUZZ_PROGRAMS)
bench-programs: $(BENCH_PROGRAMS) $(B)/examples/till

## soak: Run the long trials, in guests
soak: deps-test
	tests/vm/run --kernel 6.12 --env SOAK_BLOWS=100 --env SOAK_SCANS=1000 --limit 7200 -s \
		$(foreach name,soak fallback queue keyboard,tests/guest/test_$(name).py)
	tests/vm/run --kernel debug --env SOAK_UNPLUGS=500 --limit 10800 tests/guest/test_stress.py

fuzzers: deps-fuzz
	@$(MAKE) -s $(PARALLEL) B=$(B)/fuzz CC=clang SANITIZE=1 \
		CFLAGS="-O1 -g -fsanitize=fuzzer-no-link" fuzz-programs

test: fuzzers

## fuzz: Fuzz each parser for ten minutes, or FUZZ_SECONDS
fuzz: deps-check fuzzers
	PUBSCAN_BUILD=$(B)/san FUZZ_SECONDS=$(FUZZ_SECONDS) /usr/bin/python3 -m pytest -qs tests/fuzz

## bench: Measure speed and memory beside other programs; PARTS picks some
bench: deps-bench
	@command -v npm >/dev/null || tools/install-deps npm
	@$(MAKE) -s $(PARALLEL) all bench-programs
	@tests/bench/run $(B) $(PARTS)

## matrix: Build and try it on Debian 13's newest kernel; compile the module for ARM
matrix: deps-test dist
	tests/matrix/run $(B)/$(DIST).tar.gz
