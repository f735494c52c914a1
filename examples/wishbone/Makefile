# Runs the Wishbone bench: `make icarus`, `make verilator`, or `make` for both. Each leaves the key's
# memory in build/saved.memh. The variables are those of ../bench/Makefile.
include ../bench/Makefile

SOURCES := bench.v iz1991_wishbone.v ../bench/onewire_master.v
