# SPDX-License-Identifier: MIT
## demo: Show the daemon at work, with no scanner; PAGES=1 keeps the pages open to try
.PHONY: demo
demo: deps-demo $(if $(WITH_DESK),deps-build)
	@$(MAKE) -s $(PARALLEL) all
	@tools/demo $(B) $(if $(PAGES),--pages)
