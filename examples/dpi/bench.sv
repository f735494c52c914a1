// SPDX-License-Identifier: MIT
// A bench with no expected values of its own: iz1991_checker compares the key with libizkey. It runs
// in a folder that holds key.vh and key.memh, from `izkey convert`.
`timescale 1ns / 1ps
`default_nettype none

module bench;
    `include "key.vh"  // IZKEY_ROM_ID, IZKEY_CONTENTS
    localparam integer CLK_HZ = 8_000_000;
    localparam [63:0] PASSWORD = IZKEY_CONTENTS[2047 - 64 -: 64];

    // The key is enabled in every second cycle.
    logic clk = 1'b0, ce = 1'b0;
    initial forever #(0.25e9 / CLK_HZ) clk = !clk;
    always @(posedge clk) ce <= !ce;

    logic        rst = 1'b1, host_write = 1'b0, line_is_held = 1'b0;
    logic [7:0]  host_address = 8'h00, host_write_data = 8'h00;
    wire  [55:0] rom_id = IZKEY_ROM_ID;
    wire         dq_pull, master_pulls;
    wire         dq_in = !(dq_pull || master_pulls || line_is_held);

    iz1991_hosted #(.CLK_HZ(CLK_HZ)) key (.*, .host_read_data(), .changed());
    iz1991_checker #(.CLK_HZ(CLK_HZ)) reference (.*);
    onewire_master master (.dq_in, .dq_pull(master_pulls));

    logic [7:0]  memory[256];
    logic [63:0] ignored;

    initial begin
        $readmemh("key.memh", memory);
        foreach (memory[at]) @(negedge clk) {host_write, host_address, host_write_data} = {1'b1, 8'(at), memory[at]};
        @(negedge clk) {host_write, rst} = 2'b00;
        #300_000;  // the key sends a presence pulse, as if it had touched the reader

        master.read_rom(ignored);
        foreach (master.data[at]) master.data[at] = 8'($urandom);
        master.write_subkey(2'd0, 6'h3C, 6'h3F, PASSWORD, ignored);

        // Reset the key again, this time while the line is low.
        @(negedge clk) {rst, line_is_held} = 2'b11;
        repeat (32) @(negedge clk);
        rst = 1'b0;
        #50_000 line_is_held = 1'b0;
        #300_000;

        master.read_subkey(2'd0, 6'h38, 6'h3F, PASSWORD, ignored);
        master.read_subkey(2'd0, 6'h38, 6'h3F, ~PASSWORD, ignored);
        $display("The key and libizkey agree.");
        $finish;
    end
endmodule

`default_nettype wire
