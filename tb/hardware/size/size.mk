# Each core alone on an HX1K: plain synth_ice40, then nextpnr with seed 1.
SIZE_NEEDS := yosys nextpnr
SIZE_SOURCES := $(sort $(wildcard rtl/*.v))
SIZE_CORES := iz1991 iz1991_hosted iz2804
SIZE_REPORTS := $(SIZE_CORES:%=$(BUILD)/size/%.txt)

$(BUILD)/size/%.txt: tb/hardware/size/%_alone.v $(SIZE_SOURCES)
	@mkdir -p $(@D)
	@yosys -q -p 'read_verilog $(SIZE_SOURCES) $<; synth_ice40 -top $*_alone -json $(@D)/$*.json'
	@nextpnr-ice40 --hx1k --package tq144 --seed 1 --json $(@D)/$*.json -q -l $(@D)/$*.log 2>/dev/null
	@awk '$$2 == "ICESTORM_LC:" { cells = $$3 + 0 } $$2 == "ICESTORM_RAM:" { rams = $$3 + 0 } \
		/Max frequency/ { mhz = $$7 } \
		END { print "$*_cells", cells; print "$*_block_rams", rams; print "$*_mhz", mhz }' \
		$(@D)/$*.log >$@

.PHONY: test-size
TEST_TARGETS += test-size
TEST_BUILDS += $(SIZE_REPORTS)
TEST_NEEDS += $(SIZE_NEEDS)
test-size: $(SIZE_REPORTS)
	@tb/hardware/size/check.sh tb/hardware/size/recorded.txt $^

# What Yosys alone makes of each core for five families. A .row is named CORE-FAMILY.
FPGA_FAMILIES := ice40 ecp5 gowin xilinx cyclonev
FAMILY_ROWS := $(foreach core,$(SIZE_CORES),$(FPGA_FAMILIES:%=$(BUILD)/size/$(core)-%.row))

$(BUILD)/size/%.row: tb/hardware/size/family.sh $(SIZE_SOURCES) $(wildcard tb/hardware/size/*.v)
	@mkdir -p $(@D)
	@$< $(subst -, ,$*) $(@:.row=.stat) >$@

.PHONY: families
families: ## what Yosys makes of each core for five FPGA families
	@$(call need,yosys)
	@$(PARALLEL_MAKE) -s $(FAMILY_ROWS)
	@cat $(FAMILY_ROWS)
