# Each folder's rules are in its own *.mk. `make help` lists the targets.
.DEFAULT_GOAL := help
include mk/settings.mk mk/platform.mk mk/common.mk mk/verilator.mk mk/owserver.mk
include cmodel/cmodel.mk tools/tools.mk tb/harness/lockstep/lockstep.mk
include $(filter-out $(MAKEFILE_LIST),$(wildcard tb/harness/*/*.mk))
include tb/sim/sim.mk tb/program/program.mk tb/program/onewire/real/real_keys.mk
include $(filter-out $(MAKEFILE_LIST),$(wildcard synth/*.mk) $(sort $(shell find tb -name '*.mk')) $(wildcard mk/*.mk))

.PHONY: help clean
help: ## list these targets
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1|\2/p' $(filter-out %.d,$(MAKEFILE_LIST)) | sort | \
		awk -F'|' '{ printf "  make %-14s %s\n", $$1, $$2 }'

clean: ## remove build/
	rm -rf $(BUILD)
