// What a 1-Wire slave should make of its pin. The datasheet leaves a window for each decision;
// the parameters pick one point in it, and link_proof checks that they lie inside.
module link_monitor #(
    parameter SETTLE = 0,         // samples in a row that make a level
    parameter SAMPLE_AT = 0,      // the rest are values of `t`
    parameter RESET_AT = 0,
    parameter DEAF_UNTIL = 0,
    parameter CONTACT_DEAF_UNTIL = 0,
    parameter LATE_RESET_AT = 0
) (
    input  wire            clk,
    input  wire            rst,
    input  wire            dq_in,
    input  wire            send_zero,

    output reg  [SETTLE:0] seen,  // the pin's last samples, the newest in bit 0
    output reg             line,  // the pin without spikes, SETTLE + 1 cycles late
    output reg  [2:0]      phase,
    output reg  [15:0]     t,        // cycles since the edge of `line` that began the phase
    output reg             zero,     // this slot sends a 0
    output reg             sample,   // this slot's bit
    output reg             counts,   // a slot has just ended
    output reg             contact   // this presence pulse answers rst, not a reset
);
    `include "tb/formal/link_phases.svh"

    initial {seen, line, phase, t, counts, contact} = {POWER_UP, 16'd1, 1'b0, 1'b1};

    always @(posedge clk) begin
        seen <= {seen, dq_in};
        if (&seen[SETTLE:1]) line <= 1;
        if (seen[SETTLE:1] == 0) line <= 0;

        t <= t + 1;
        counts <= 0;
        case (phase)
            POWER_UP:
                if (line) phase <= RESET;
                else if (t == RESET_AT) {phase, contact} <= {RESET, 1'b0};
            IDLE: if (!line) {phase, t, zero} <= {SLOT, 16'd1, send_zero};
            SLOT:
                if (t <= SAMPLE_AT) sample <= line;
                else if (line) {phase, counts} <= {IDLE, 1'b1};
                else if (t == RESET_AT) phase <= RESET;
            RESET: if (line) {phase, t} <= {ANSWER, 16'd1};
            ANSWER:
                if (t > (contact ? CONTACT_DEAF_UNTIL : DEAF_UNTIL)) begin
                    if (line) {phase, contact} <= {IDLE, 1'b0};
                    else if (t == LATE_RESET_AT) {phase, contact} <= {RESET, 1'b0};
                end
        endcase

        if (rst) {seen[SETTLE:2], line, phase, t, counts, contact} <= {POWER_UP, 16'd1, 1'b0, 1'b1};
    end
endmodule
