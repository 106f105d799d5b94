# SPDX-License-Identifier: MIT
## demo: Show the daemon at work on a private bus, with no scanner or module
.PHONY: demo
demo: deps-demo
	@$(MAKE) -s $(PARALLEL) all
	@tools/demo $(B)
