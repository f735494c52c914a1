# iz1991_hosted and iz2804 as an IC has them: with no initial values, and in standard cells.
ASIC := $(BUILD)/asic
OSU018 := $(ASIC)/osu018/root/usr/share/qflow/tech/osu018/osu018_stdcells

NO_CELLS := the standard cells come from the package qflow-tech-osu018, which Debian 12 has and this system does not

# Status 3 means that this system has no such package. The rules below then find no cells.
$(ASIC)/cells.sought:
	@mk/unpack.sh $(ASIC)/osu018 qflow-tech-osu018 || [ $$? = 3 ]
	@touch $@

# This also writes the netlist, CORE.v.
$(ASIC)/%.area: tb/hardware/asic/map.sh $(ASIC)/cells.sought $(wildcard rtl/*.v)
	@if [ -e $(OSU018).lib ]; then $< $(OSU018).lib $* $(@:.area=.v); fi >$@

.PHONY: area test-power-up test-power-up-long test-cells test-cells-long
area: ## the hosted key and the transponder in 0.18 um standard cells
	@$(call need,yosys)
	@$(PARALLEL_MAKE) -s $(ASIC)/iz1991_hosted.area $(ASIC)/iz2804.area
	@[ -e $(OSU018).lib ] || { echo "The area cannot be measured here: $(NO_CELLS)." >&2; exit 1; }
	@cat $(ASIC)/iz1991_hosted.area $(ASIC)/iz2804.area

TEST_TARGETS += test-power-up test-cells
LONG_TEST_TARGETS += test-power-up-long test-cells-long
TEST_NEEDS += iverilog yosys
TEST_BUILDS += $(ASIC)/iz2804.area
LONG_TEST_BUILDS += $(ASIC)/iz1991_hosted.area

test-power-up: POWER_UPS := 200
test-power-up-long: POWER_UPS := 2000
test-power-up test-power-up-long:
	@tb/hardware/asic/power_up_test.sh $(ASIC)/$(@:test-%=%) $(POWER_UPS)

test-cells: $(ASIC)/iz2804.area
test-cells-long: $(ASIC)/iz1991_hosted.area
test-cells test-cells-long:
	@if [ -e $(OSU018).lib ]; then \
		tb/hardware/asic/cells_test.sh $(ASIC)/$(@:test-%=%) $(OSU018).v $(^:.area=.v); \
	else \
		echo "cells: skipped: $(NO_CELLS)"; echo "cells: 0 passed, 0 failed, 1 skipped"; \
	fi
