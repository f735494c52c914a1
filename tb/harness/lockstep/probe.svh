// Macros for the probes, the wrappers that bring out a chip's state (see rtl_chip.h).
// write_registers.c generates registers.svh.
`ifndef PROBE_SVH
`define PROBE_SVH
`include "registers.svh"

// The iz1991_ram at `ram`, in one word: its output, and the write that it is about to take.
`define RAM_PORT(ram) {ram.write ? {7'd1, ram.address, ram.write_data} : 24'd0, ram.read_data}

// How every key's probe starts its state: see key_lockstep_compare.
`define KEY_STATE(core, ram, dq_pull) {32'(dq_pull), `RAM_PORT(ram), `KEY_REGISTERS(core)}
`define KEY_STATE_BITS (`KEY_BITS + 64)
`endif
