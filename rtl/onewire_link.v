// Slot timing: turns the line into bits and resets, and answers with zeros and presence pulses.
// Nothing above this module knows about time. In steps of 32 us:
//
//   state     waiting answering blind   ends
//   IDLE         1        0       1     on a fall, in SLOT
//   SLOT         0        0       1     at step 1, in SAMPLED: take the bit, let go of a 0
//   SAMPLED      0        0       0     on a high, in IDLE: the bit counts. At step 8, in RESET
//   RESET        1        1       1     on a high, in PRESENCE
//   PRESENCE     0        1       1     at step 10, in TAIL. We pull from step 1 to step 5
//   TAIL         0        1       0     on a high, in IDLE. At step 13, in RESET
//
// rst leads to SAMPLED without `connected`. The next high is then the key touching a reader: it
// gets a presence pulse whose PRESENCE ends at step 5, so that a command may follow at once.
// The layers above see only the `restart` that follows, so neither kind of reset cuts a copy short.
`default_nettype none

module onewire_link #(
    parameter integer CLK_HZ = 12_000_000
) (
    input  wire clk,
    input  wire rst,
    input  wire dq_in,
    output reg  dq_pull,

    input  wire send_zero,  // read as a slot starts; due 7 cycles after `bit_done`
    output reg  bit_done,   // one cycle: the line is high again, and the low was no reset
    output reg  bit_value,  // with `bit_done`
    output reg  restart     // one cycle, as a presence pulse ends: a new transaction
);
    generate
        if (CLK_HZ < 8_000_000 || CLK_HZ > 100_000_000) begin : bad_parameter
            CLK_HZ_must_be_8_to_100_MHz stop ();
        end
    endgenerate

    reg waiting;    // for an edge, with the delay stopped
    reg answering;  // a reset, rather than a slot
    reg blind;      // to a high
    reg connected;  // has been IDLE, or has seen a bus reset, since rst

    wire       level;
    wire [3:0] steps;

    onewire_filter #(.CLK_HZ(CLK_HZ)) filter (.clk(clk), .rst(rst), .dq_in(dq_in), .level(level));
    onewire_delay #(.CLK_HZ(CLK_HZ)) delay (.clk(clk), .stop(rst || waiting), .steps(steps));

    // First true at step n, which is all that matters here. Unlike >=, it may turn false again.
    function reached(input [3:0] now, input [3:0] n);
        reached = (now & n) == n;
    endfunction

    wire presence_pulse = steps == 4'd1 || steps == 4'd2 || steps == 4'd3 || steps == 4'd4;
    wire blind_ends = reached(steps, !answering ? 4'd1 : connected ? 4'd10 : 4'd5);
    wire low_is_reset = reached(steps, answering ? 4'd13 : 4'd8);
    wire ends = !blind && (level || low_is_reset);  // SAMPLED or TAIL

    initial {dq_pull, bit_done, bit_value, restart, waiting, answering, blind, connected} = 0;
    always @(posedge clk) begin
        // IDLE waits while the line is high, and RESET while it is low.
        waiting <= waiting ? answering != level : ends;
        blind <= waiting || ends || (blind && !blind_ends);
        // To RESET after a long low, or on contact; else to IDLE.
        if (ends) answering <= !level || (!answering && !connected);
        connected <= connected || (ends && (!level || answering));

        if (waiting) dq_pull <= !answering && !level && send_zero;  // as IDLE ends
        else if (answering) dq_pull <= presence_pulse;
        else dq_pull <= dq_pull && !blind_ends;                     // as SLOT ends

        if (blind) bit_value <= level;
        bit_done <= !blind && level && !answering && connected;
        restart <= answering && dq_pull && !presence_pulse;

        if (rst) {waiting, answering, blind, connected, dq_pull, bit_done} <= 6'd0;
    end
endmodule

`default_nettype wire
