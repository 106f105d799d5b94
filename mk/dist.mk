# SPDX-License-Identifier: MIT
# `make dist` writes a source tarball, and `make deb` Debian's packages from it.

DIST := pubscan-$(VERSION)
DIST_FILES := .ci .clang-format .clang-tidy .flake8 .gitignore .mypy.ini Kbuild LICENSES Makefile \
	README.md cli core daemon debian docs examples host kmod mk rules tests tools

.PHONY: dist deb
dist:
	@mkdir -p $(B)
	tar -czf $(B)/$(DIST).tar.gz --exclude=__pycache__ --owner=0 --group=0 --sort=name \
		--transform 's|^|$(DIST)/|' $(DIST_FILES)

# In a copy, which keeps the checkout clean, and without this make's variables.
deb: deps-deb dist
	rm -rf $(B)/deb && mkdir $(B)/deb && tar -xf $(B)/$(DIST).tar.gz -C $(B)/deb
	cd $(B)/deb/$(DIST) && env -u MAKEFLAGS -u MFLAGS -u MAKELEVEL dpkg-buildpackage -b -us -uc
	rm -rf $(B)/deb/$(DIST)
	@ls $(B)/deb/*.deb
