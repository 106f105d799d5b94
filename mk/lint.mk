# SPDX-License-Identifier: MIT
# `make lint` runs every check, past any failure. Each is also a target of its own.

LINTS := lint-format lint-shell lint-python lint-build lint-tidy lint-checkpatch lint-kernel \
	lint-layers lint-js lint-po
LINT_KERNELS := lint-kernel-6.1 lint-kernel-6.12

# Not `git ls-files`: a tarball has no index, and a new file is not in it yet.
sources = $(sort $(shell find . \( -name .git -o -path ./build -o -path ./$(B) \
	-o -path './debian/*/*' -o -path './tests/promises/*/*' \) -prune -o -type f \( $(1) \) -printf '%P\n'))
scripts = $(shell awk 'FNR == 1 && /^..\/.*$(1)/ { print FILENAME } { nextfile }' \
	$(call sources,-perm -u+x) /dev/null)

C_FILES = $(call sources,-name '*.[ch]' ! -name '*.mod.c')
CXX_FILES = $(call sources,-name '*.cpp')
KERNEL_FILES = $(filter kmod/% core/stream/%,$(C_FILES))
USER_SOURCES = $(filter-out kmod/%,$(filter %.c,$(C_FILES)))
SHELL_FILES = $(sort $(call sources,-name '*.sh' -o -name '*.bash') $(call scripts,[\/ ](ba)?sh$$))
PYTHON_FILES = $(sort $(call sources,-name '*.py') $(call scripts,python3$$))
JS_FILES = $(call sources,-name '*.js')
TYPED_FILES = $(filter-out tests/%,$(PYTHON_FILES))

.PHONY: lint format $(LINTS) $(LINT_KERNELS)
## lint: Run every linter
lint: deps-lint
	@$(MAKE) $(PARALLEL) --keep-going --output-sync=target $(LINTS)

format $(LINTS) $(LINT_KERNELS): deps-lint

## format: Format the C files
format:
	@clang-format -i $(C_FILES) $(CXX_FILES)

lint-format:
	@clang-format --dry-run -Werror $(C_FILES) $(CXX_FILES)

lint-shell:
	@/usr/bin/shellcheck $(SHELL_FILES)

lint-python:
	@/usr/bin/python3 -m flake8 $(PYTHON_FILES)
	@$(if $(TYPED_FILES),/usr/bin/python3 -m mypy --cache-dir $(B)/lint/mypy $(TYPED_FILES))

# A Node.js that is not Debian's does not look for modules where Debian's packages put them.
lint-js:
	@NODE_PATH=/usr/share/nodejs /usr/bin/eslint $(JS_FILES)
	@mkdir -p $(B)/lint/examples && cp examples/*.js web/pages/pubscan.js $(B)/lint/examples
	@/usr/bin/tsc --noEmit --allowJs --checkJs --strict --target es2021 --module es2020 \
		--moduleResolution node --typeRoots /nonexistent $(filter web/%,$(JS_FILES)) \
		$(patsubst %,$(B)/lint/%,$(filter examples/%,$(JS_FILES)))

lint-build:
	@$(MAKE) -s $(PARALLEL) B=$(B)/lint WERROR=1 all unit-programs bench-programs

lint-layers: lint-build lint-kernel-6.12
	@tools/check-layers $(B)/lint/obj $(B)/lint/kmod-6.12

lint-tidy:
	@$(MAKE) $(PARALLEL) --keep-going $(addprefix tidy/,$(USER_SOURCES))

# clang-tidy counts aloud the warnings it hides in system headers, so only a failure is shown.
tidy/%.c:
	@report=$$(clang-tidy --quiet $*.c -- $(ALL_CPPFLAGS) -Itests 2>&1) || \
		{ printf '%s\n' "$$report"; false; }

# A module outside the kernel's tree has to test LINUX_VERSION_CODE, which these two forbid.
lint-checkpatch:
	@checkpatch=$$(tests/vm/locate checkpatch) && \
		$$checkpatch --no-tree --terse --show-types \
		--ignore LINUX_VERSION_CODE,CONSTANT_COMPARISON --file $(KERNEL_FILES)

lint-kernel: $(LINT_KERNELS)

# sparse, kernel-doc and modpost all warn and then succeed, so the verdict is read off the log.
$(LINT_KERNELS): lint-kernel-%:
	@rm -rf $(B)/lint/kmod-$* && mkdir -p $(B)/lint
	@headers=$$(tests/vm/locate headers $*) && log=$(B)/lint/kmod-$*.log && \
	if ! $(MAKE) kmod KDIR=$$headers KMOD_DIR=$(abspath $(B))/lint/kmod-$* \
		KMOD_FLAGS="W=1 C=2 KCFLAGS=-Werror" >$$log 2>&1 || \
		grep -qiE '(warning|error):' $$log; then cat $$log; false; fi
