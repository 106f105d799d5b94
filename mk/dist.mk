# SPDX-License-Identifier: MIT
# The source tarball, and Debian's packages from it.

DIST := pubscan-$(VERSION)
DIST_FILES := .ci .clang-format .clang-tidy .eslintrc.json .flake8 .gitignore .mypy.ini Kbuild \
	LICENSES Makefile README.md cli client core daemon debian desk docs examples host kmod mk po \
	python rules tests tools web

.PHONY: dist deb
## dist: Write a source tarball
dist:
	@mkdir -p $(B)
	tar -czf $(B)/$(DIST).tar.gz --exclude=__pycache__ --owner=0 --group=0 --sort=name \
		--transform 's|^|$(DIST)/|' $(DIST_FILES)

## deb: Build the Debian packages, in build/deb
# In a copy, which keeps the checkout clean, and without this make's variables.
deb: deps-deb dist
	rm -rf $(B)/deb && mkdir $(B)/deb && tar -xf $(B)/$(DIST).tar.gz -C $(B)/deb
	cd $(B)/deb/$(DIST) && env -u MAKEFLAGS -u MFLAGS -u MAKELEVEL dpkg-buildpackage -b -us -uc
	rm -rf $(B)/deb/$(DIST)
	@ls $(B)/deb/*.deb
