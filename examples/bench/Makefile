# Runs the bench: `make icarus`, `make verilator`, or `make` for both. Each leaves the line's trace in
# build/line.vcd, and the key's memory in build/saved.memh. Paths may not have spaces.
RTL := $(shell pkg-config --variable=rtldir izkey 2>/dev/null)
KEY := $(RTL)/../examples/example.key
READER := reader.v
IZKEY := izkey
OUT := build

ifeq ($(wildcard $(RTL)/iz1991_hosted.v),)
$(error The key's Verilog is not in '$(RTL)'. Set PKG_CONFIG_PATH for an installed izkey, or RTL to its rtl folder)
endif

SOURCES := bench.v onewire_master.v $(READER)
RUN := cd $(OUT) && umask 077 && rm -f line.vcd saved.memh &&

.PHONY: all icarus verilator key
.NOTPARALLEL:
all: icarus verilator

icarus: key
	iverilog -g2005 -s bench -y $(RTL) -I $(OUT) -o $(OUT)/bench.vvp $(SOURCES)
	@$(RUN) vvp -n bench.vvp

verilator: key
	verilator --binary -j 0 --top-module bench --timescale 1ns/1ps -y $(RTL) -I$(OUT) --Mdir $(OUT)/verilator \
		$(VERILATOR_FLAGS) $(SOURCES) >$(OUT)/verilator.log
	@$(RUN) verilator/Vbench

# The folder is private, since nearly all in it holds the key's passwords.
key:
	@mkdir -p $(OUT) && chmod 700 $(OUT)
	$(IZKEY) convert $(KEY) $(OUT)/key.vh --to verilog --force
	$(IZKEY) convert $(KEY) $(OUT)/key.memh --to memh --force
