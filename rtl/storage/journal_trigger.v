// SPDX-License-Identifier: MIT
// Decides when the key's writes are due to be saved: at the next bus reset, so that a transaction
// takes one record. A master need not send a reset, so they are also due after 5 to 5.5 ms with no
// further write.
`default_nettype none

module journal_trigger #(
    parameter integer CLK_HZ = 12_000_000
) (
    input  wire clk,
    input  wire rst,
    input  wire key_write,
    input  wire key_restart,
    input  wire captured,
    output wire millisecond,  // one cycle in each
    output reg  written,      // since the last capture
    output reg  due
);
    localparam integer TICK_CYCLES = CLK_HZ / 2000;
    localparam integer WIDTH = $clog2(TICK_CYCLES);
    // The count starts so high that its overflow is the tick, which saves a comparator.
    localparam integer FIRST_CYCLE = 2 ** WIDTH + 1 - TICK_CYCLES;
    localparam [3:0] QUIET_TICKS = 4'd11;

    reg [WIDTH-1:0] cycles;
    reg             tick;  // one cycle in each half of a millisecond
    reg             second_half;
    reg [3:0]       quiet;

    assign millisecond = tick && second_half;

    initial {written, due, cycles, tick, second_half, quiet} = 0;
    always @(posedge clk) begin
        {tick, cycles} <= rst || tick ? FIRST_CYCLE[WIDTH:0] : {1'b0, cycles} + 1'b1;
        second_half <= second_half ^ tick;
        quiet <= key_write || !written ? 4'd0 : quiet + {3'd0, tick};
        written <= key_write || (written && !captured);
        due <= written && !captured && (due || key_restart || quiet == QUIET_TICKS);
    end
endmodule

`default_nettype wire
