// SPDX-License-Identifier: MIT
// iz1991_hosted as an 8-bit Wishbone slave, for classic cycles. On a 32-bit bus, give each byte a word.
//
//   000h-0FFh  Memory. Writes are ignored unless LOAD is set.
//   100h       Bit 0, LOAD: holds the key in reset, and is set by rst_i. Bit 1, PAUSE: stops the key.
//   101h       Bit 0, CHANGED: the key has stored a byte. Any write clears it.
//   108h-10Eh  The ROM ID, family code first. Write-only, and only while LOAD is set.
`default_nettype none

module iz1991_wishbone #(
    parameter integer CLK_HZ = 12_000_000
) (
    input  wire       clk_i, rst_i, cyc_i, stb_i, we_i,
    input  wire [8:0] adr_i,
    input  wire [7:0] dat_i,
    output wire [7:0] dat_o,
    output reg        ack_o,
    input  wire       dq_in,
    output wire       dq_pull
);
    reg         load, pause, changed;
    reg  [55:0] rom_id;
    wire [7:0]  memory_data;  // comes one cycle after its address, as ack_o does
    wire        stores;

    wire request = cyc_i && stb_i && !ack_o;
    wire write = request && we_i;

    assign dat_o = !adr_i[8] ? memory_data
                 : adr_i == 9'h100 ? {6'd0, pause, load} : {7'd0, adr_i == 9'h101 && changed};

    always @(posedge clk_i) begin
        ack_o <= request;
        if (write && adr_i == 9'h100) {pause, load} <= dat_i[1:0];
        changed <= stores || (changed && !(write && adr_i == 9'h101));
        if (write && load && adr_i >= 9'h108 && adr_i <= 9'h10E) rom_id[8 * adr_i[2:0] +: 8] <= dat_i;
        if (rst_i) {ack_o, load, pause, changed} <= 4'b0100;
    end

    // The key's reset needs enabled cycles, so LOAD overrides PAUSE.
    iz1991_hosted #(.CLK_HZ(CLK_HZ)) key (
        .clk(clk_i), .ce(load || !pause), .rst(load), .rom_id(rom_id), .dq_in(dq_in), .dq_pull(dq_pull),
        .host_address(adr_i[7:0]), .host_read_data(memory_data),
        .host_write(write && !adr_i[8]), .host_write_data(dat_i), .changed(stores)
    );
endmodule

`default_nettype wire
