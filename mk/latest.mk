# The same tests on the current tools from PyPI, and builds for other systems: see docs/verification.md.
LATEST := $(BUILD)/latest

.PHONY: test-latest on-latest cross-compiled
test-latest: ## test with the newest Verilator, Yosys and nextpnr, and compile for other systems [T=pattern]
	@$(call need,venv perl $(filter-out verilator,$(SIM_NEEDS)) $(TOOLS_NEEDS) sigrok iverilog zlib lz4 gtkwave)
	@mk/latest.sh $(LATEST)
	@PATH="$$(realpath -m $(LATEST))/bin:$$PATH" $(MAKE) $(MAKE_JOBS) --output-sync=target BUILD=$(LATEST)/out \
		VERILATOR=verilator YOSYS=yosys NEXTPNR=nextpnr-ice40 ICEPACK=icepack BOARD=icestick on-latest
	@echo "test-latest: passed"

on-latest: lint-rtl test-rtl test-sim test-waves test-waves-long bitstream cross-compiled \
		$(BUILD)/size/iz1991.txt $(BUILD)/size/iz2804.txt
	@cat $(filter %.txt,$^)

# Each is a target of zig's C compiler, and then a processor after the +. The ARM1176 is the first Raspberry Pi's ARMv6.
OTHER_SYSTEMS := aarch64-macos+baseline arm-linux-gnueabihf+arm1176jzf_s x86_64-linux-musl+baseline
cross-compiled: $(OTHER_SYSTEMS:%=cross-compiled-for-%)

# Only the headers of Check and inih are at hand for those systems, so the programs are compiled but
# not linked. macOS lets a program look a symbol up when it runs, so there the link is tried too.
cross-compiled-for-%:
	@mkdir -p $(BUILD)/$*/include
	@cp $(addprefix $$(pkg-config --variable=includedir check)/,check.h check_stdint.h) \
		$$(pkg-config --variable=includedir inih)/ini.h $(BUILD)/$*/include
	@$(MAKE) -s BUILD=$(BUILD)/$* CC='zig cc $(ZIG_TARGET)' CXX='zig c++ $(ZIG_TARGET)' AR='zig ar' LTO= \
		CPPFLAGS='-isystem $(BUILD)/$*/include' CFLAGS='-O1 -Werror' \
		TOOLS_LIBS='$(LOOK_UP_LATER)' CHECK_LIBS='$(LOOK_UP_LATER)' \
		$(addprefix $(BUILD)/$*/,libizkey.a libizkey.so.$(VERSION) $(if $(findstring macos,$*),izkey sim)) \
		$(addprefix $(BUILD)/$*/,$(patsubst $(BUILD)/%,%,$(IZKEY_OBJECTS) $(call objects,plain,$(SIM_SOURCES))))
	@echo "compiled for $*"
ZIG_TARGET = -target $(subst +, -mcpu=,$*)
LOOK_UP_LATER := -Wl,-undefined,dynamic_lookup
