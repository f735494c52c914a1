// SPDX-License-Identifier: MIT
// IZ1991: a DS1991-compatible 1-Wire key with three password-protected subkeys and a scratchpad.
// Drive an open-drain pad with it:  assign dq = dq_pull ? 1'b0 : 1'bz;  assign dq_in = dq;
`default_nettype none

module iz1991 #(
    parameter integer CLK_HZ = 12_000_000,       // 8 to 100 MHz
    parameter [2047:0] CONTENTS = {256{8'h55}}   // memory at power-up, address 00h on the left
) (
    input  wire        clk,
    input  wire        rst,      // synchronous, active high; memory keeps its contents
    input  wire [55:0] rom_id,   // {serial, family}, a constant; the core appends the CRC
    input  wire        dq_in,    // the line, asynchronous
    output wire        dq_pull   // 1: pull the line low; straight from a flip-flop
);
    wire [8:0] address;
    wire       write;
    wire [7:0] write_data, read_data;
    wire       unused_restart;

    iz1991_logic #(.CLK_HZ(CLK_HZ)) core (
        .clk(clk), .ce(1'b1), .rst(rst), .init(1'b0),
        .rom_id(rom_id), .dq_in(dq_in), .dq_pull(dq_pull),
        .ram_address(address), .ram_write(write), .ram_write_data(write_data),
        .ram_read_data(read_data), .restart(unused_restart)
    );

    iz1991_ram #(.CONTENTS(CONTENTS)) ram (
        .clk(clk), .address(address), .write(write), .write_data(write_data), .read_data(read_data)
    );
endmodule

`default_nettype wire
