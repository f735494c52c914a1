// The key's probe: wraps an iz1991 and brings out its internal state. rtl_chip.h explains the ports.
`include "probe.svh"

module key_probe #(
    parameter integer CLK_HZ = 12_000_000
) (
    input  logic                     clk,
    output bit [`KEY_STATE_BITS-1:0] state,
    input  longint unsigned          identity,
    input  longint unsigned          pins  // {poke data, poke address, 5'd0, poke, rst, dq_in}
);
    wire chip_clk, dq_pull;
    wire unused = &{identity[63:56], pins[63:24], pins[7:3]};

    probe_clock clock (.*);
    iz1991 #(.CLK_HZ(CLK_HZ)) chip (
        .clk(chip_clk), .rst(pins[1]), .rom_id(identity[55:0]), .dq_in(pins[0]), .dq_pull
    );

    // A test chooses the memory's contents at run time, too late for CONTENTS. So it pokes them in.
    always @(posedge chip_clk) if (pins[2]) chip.ram.bytes[{1'b1, pins[15:8]}] <= pins[23:16];

    assign state = `KEY_STATE(chip.core, chip.ram, dq_pull);
endmodule
