# iz1991_hosted and iz2804 as an IC has them: with no initial values, and in standard cells.
ASIC := $(BUILD)/asic
OSU018 := $(ASIC)/osu018/root/usr/share/qflow/tech/osu018/osu018_stdcells

$(OSU018).lib:
	@mk/unpack.sh $(ASIC)/osu018 qflow-tech-osu018
	@touch $@

# The netlist is beside it.
$(ASIC)/%.area: tb/hardware/asic/map.sh $(OSU018).lib $(wildcard rtl/*.v)
	@$< $(OSU018).lib $* $(@:.area=.v) >$@

.PHONY: area test-power-up test-power-up-long test-cells test-cells-long
area: ## the hosted key and the transponder in 0.18 um standard cells
	@$(call need,yosys)
	@$(PARALLEL_MAKE) -s $(ASIC)/iz1991_hosted.area $(ASIC)/iz2804.area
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
	@tb/hardware/asic/cells_test.sh $(ASIC)/$(@:test-%=%) $(OSU018).v $(^:.area=.v)
