// SPDX-License-Identifier: MIT
// Shows a fault when the journal has been busy for over a second. A healthy flash never takes so long,
// as its slowest erase lasts 800 ms. During a fault a save is tried only once a second, because each
// attempt wears the flash.
`default_nettype none

module journal_watchdog (
    input  wire clk,
    input  wire rst,
    input  wire millisecond,
    input  wire rests,
    input  wire ready,
    output reg  fault,
    output wire may_retry  // one cycle in each millisecond, or in each second
);
    reg [9:0] busy_ms;

    wire [10:0] next_ms = {1'b0, busy_ms} + 11'd1;
    wire        wraps = next_ms[10];

    assign may_retry = millisecond && (wraps || !(fault && ready));

    initial {fault, busy_ms} = 0;
    always @(posedge clk) begin
        if (rst || rests) {fault, busy_ms} <= 11'd0;
        else if (millisecond) {fault, busy_ms} <= {fault || wraps, next_ms[9:0]};
    end
endmodule

`default_nettype wire
