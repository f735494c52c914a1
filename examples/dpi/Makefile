# Runs the bench on Verilator; Icarus has no DPI. The other variables are those of ../bench/Makefile.
include ../bench/Makefile
.DEFAULT_GOAL := verilator

LIBIZKEY := $(shell pkg-config --variable=libdir izkey 2>/dev/null)/libizkey.a
SOURCES := bench.sv iz1991_checker.sv ../bench/onewire_master.v

# Verilator links in $(OUT)/verilator. It would not notice a newer library, so the old program is removed.
VERILATOR_FLAGS := -LDFLAGS ../libizkey.a
.PHONY: library
verilator: library
library: key
	@cp $(LIBIZKEY) $(OUT)/libizkey.a && rm -f $(OUT)/verilator/Vbench
