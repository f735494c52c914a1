# The hardware key: see docs/boards.md.
YOSYS ?= yosys
NEXTPNR ?= nextpnr-ice40
ICEPACK ?= icepack
export YOSYS NEXTPNR ICEPACK
BOARDS := $(shell awk '/^[a-z]/ { print $$1 }' synth/boards.txt)

# If the user names another build of a tool, we do not check for it or install it.
BITSTREAM_NEEDS = $(TOOLS_NEEDS) $(if $(filter yosys,$(YOSYS)),yosys) \
	$(if $(filter nextpnr-ice40,$(NEXTPNR)),nextpnr) $(if $(filter icepack,$(ICEPACK)),icestorm)

# The program that gives the flow a key's parameters.
KEY_PARAMETERS := $(BUILD)/izkey
BUILD_BITSTREAM = synth/bitstream.sh $(KEY_PARAMETERS)

.PHONY: bitstream flash backup programmer
bitstream: ## build a board's bitstream, build/BOARD/izkey.bin: BOARD=b [KEY=file] [INVERT=1]
	@sh synth/board.sh
	@$(call need,$(BITSTREAM_NEEDS))
	@$(PARALLEL_MAKE) -s $(KEY_PARAMETERS)
	@$(BUILD_BITSTREAM) $(BUILD)

programmer:
	@synth/programmer.sh check

flash: programmer bitstream ## build the bitstream and write it to the board: BOARD=b [KEY=file] [INVERT=1] [WIPE=1]
	@synth/programmer.sh flash $(BUILD)

backup: programmer ## copy the key's saved data from a board into backups/: BOARD=b [BACKUPS=dir]
	@$(call need,$(TOOLS_NEEDS))
	@$(PARALLEL_MAKE) -s $(BUILD)/izkey
	@synth/programmer.sh backup $(BUILD)
