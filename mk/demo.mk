# SPDX-License-Identifier: MIT
.PHONY: demo
demo: deps-demo
	@$(MAKE) -s $(PARALLEL) all
	@tools/demo $(B)
