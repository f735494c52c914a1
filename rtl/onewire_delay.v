// SPDX-License-Identifier: MIT
// The datasheet's delay circuit: counts steps of 32 us, and goes back to zero on `stop`.
// Every time on the line is a whole number of steps.
`default_nettype none

module onewire_delay #(
    parameter integer CLK_HZ = 12_000_000
) (
    input  wire       clk,
    input  wire       ce,
    input  wire       stop,
    output reg  [3:0] steps
);
    localparam integer STEP_US = 32;
    localparam integer LAST_CYCLE = CLK_HZ / (1_000_000 / STEP_US);
    localparam integer WIDTH = $clog2(LAST_CYCLE + 1);
    localparam [WIDTH-1:0] LAST = LAST_CYCLE[WIDTH-1:0];

    reg [WIDTH-1:0] cycles;

    // This is cheaper than `cycles == LAST`. It is the same, because no smaller count has all of
    // LAST's 1 bits set.
    wire step_ends = (cycles & LAST) == LAST;

    initial {steps, cycles} = 0;
    always @(posedge clk) if (ce) begin
        cycles <= stop || step_ends ? {WIDTH{1'b0}} : cycles + 1'b1;
        steps <= stop ? 4'd0 : steps + {3'd0, step_ends};
    end
endmodule

`default_nettype wire
