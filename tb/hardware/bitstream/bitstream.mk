# Every board is built from distinct.key, then unpacked and driven.
BOARDS_TEST := $(BUILD)/boards-test
INVERTED_BOARD := icebreaker
ICE40_CELLS = tb/hardware/bitstream/cells.vlt -DNO_ICE40_DEFAULT_ASSIGNMENTS --timescale 1ps/1ps \
	-v $$(dirname $$(command -v yosys))/../share/yosys/ice40/cells_sim.v

$(BOARDS_TEST)/%/report.txt: constraints/%.pcf tb/hardware/bitstream/distinct.key $(KEY_PARAMETERS) \
		$(RTL_SOURCES) $(wildcard synth/*.v synth/*.sh) synth/boards.txt
	@mkdir -p $(@D)
	@BOARD=$* KEY=tb/hardware/bitstream/distinct.key INVERT=$(if $(filter $*,$(INVERTED_BOARD)),1) \
		$(BUILD_BITSTREAM) $(BOARDS_TEST) >$@

# The flow leaves a bitstream alone if its inputs are the same, and then nothing below is made again.
$(BOARDS_TEST)/%/izkey.bin: $(BOARDS_TEST)/%/report.txt
	@test -s $@

$(BOARDS_TEST)/%/chip.v: $(BOARDS_TEST)/%/izkey.bin tb/hardware/bitstream/unpack.sh
	@BOARD=$* tb/hardware/bitstream/unpack.sh $(@D) >$@

$(foreach board,$(BOARDS),$(eval $(call rtl_library,$(subst -,_,$(board)),\
	tb/hardware/bitstream/board_probe.sv tb/hardware/bitstream/hard_cells.sv $(BOARDS_TEST)/$(board)/chip.v,\
	-O3 --top-module board_probe $$(ICE40_CELLS),$(RTL_QUICK))))

$(BOARDS_TEST)/test_bitstream: $(call objects,plain,$(wildcard tb/hardware/bitstream/*.c) \
		$(wildcard tb/harness/storage/flash_*.c) tb/harness/rig/sim.c $(RTL_CHIP_SOURCES) \
		$(SCOREBOARD_SOURCES) $(CMODEL_SOURCES) $(KEY_FILE_SOURCES)) \
		| $(RTL_RUNTIME)
	@mkdir -p $(@D)
	@$(RTL_LINK) $(CHECK_LIBS) $(TOOLS_LIBS)

.PHONY: test-bitstream test-bitstream-long test-boards
LONG_TEST_TARGETS += test-bitstream-long test-boards
TEST_TARGETS += test-bitstream
TEST_BUILDS += $(BOARDS_TEST)/test_bitstream $(BUILD)/izkey $(call rtl_libraries,icestick)
LONG_TEST_BUILDS += $(BOARDS_TEST)/test_bitstream $(BUILD)/izkey $(call rtl_libraries,$(subst -,_,$(BOARDS))) \
	$(BOARDS:%=$(BOARDS_TEST)/%/report.txt)
TEST_NEEDS += $(RTL_NEEDS) $(TOOLS_NEEDS) check yosys nextpnr icestorm git

test-bitstream: $(BOARDS_TEST)/test_bitstream $(BUILD)/izkey | $(call rtl_libraries,icestick)
	@CK_INCLUDE_TAGS=sample $^ $(BOARDS_TEST)

test-bitstream-long: $(BOARDS_TEST)/test_bitstream $(BUILD)/izkey | $(call rtl_libraries,$(subst -,_,$(BOARDS)))
	@CK_INCLUDE_TAGS=long $^ $(BOARDS_TEST)

test-boards: $(BOARDS:%=$(BOARDS_TEST)/%/report.txt)
	@tb/hardware/bitstream/boards_test.sh $(BUILD) $(BOARDS_TEST) $(ICE40_CELLS)
