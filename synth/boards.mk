# The hardware key: see docs/boards.md.
YOSYS ?= yosys
NEXTPNR ?= nextpnr-ice40
ICEPACK ?= icepack
BOARDS := $(shell awk '/^[a-z]/ { print $$1 }' synth/boards.txt)

# A tool that the user has named is theirs to install.
BITSTREAM_NEEDS = $(TOOLS_NEEDS) $(if $(filter yosys,$(YOSYS)),yosys) \
	$(if $(filter nextpnr-ice40,$(NEXTPNR)),nextpnr) $(if $(filter icepack,$(ICEPACK)),icestorm)

# Make would expand these to export them.
BOARD_VARIABLES := BOARD KEY INVERT WIPE BACKUPS
unexport $(BOARD_VARIABLES)
settings = $(foreach name,$(1),$(name)=$(call text,$(name)))
BOARD_SETTINGS = $(call settings,$(BOARD_VARIABLES))

KEY_PARAMETERS := $(BUILD)/key_parameters
BUILD_BITSTREAM = $(call settings,YOSYS NEXTPNR ICEPACK) synth/bitstream.sh $(KEY_PARAMETERS)

$(KEY_PARAMETERS): $(call objects,program,synth/key_parameters.c $(KEY_FILE_SOURCES))
	@$(CC) $(CFLAGS) $(LTO) $(LDFLAGS) $^ $(TOOLS_LIBS) -o $@

.PHONY: bitstream flash backup programmer
bitstream: ## build/BOARD/izkey.bin, with its cells and Fmax: BOARD=b [KEY=file] [INVERT=1]
	@$(BOARD_SETTINGS) sh synth/board.sh
	@$(call need,$(BITSTREAM_NEEDS))
	@$(PARALLEL_MAKE) -s $(KEY_PARAMETERS)
	@$(BOARD_SETTINGS) $(BUILD_BITSTREAM) $(BUILD)

programmer:
	@$(BOARD_SETTINGS) synth/programmer.sh check

flash: programmer bitstream ## build and program it: BOARD=b [KEY=file] [INVERT=1] [WIPE=1]
	@$(BOARD_SETTINGS) synth/programmer.sh flash $(BUILD)

backup: programmer ## read a board's journal into backups/: BOARD=b [BACKUPS=dir]
	@$(call need,$(TOOLS_NEEDS))
	@$(PARALLEL_MAKE) -s $(BUILD)/izkey
	@$(BOARD_SETTINGS) synth/programmer.sh backup $(BUILD)
