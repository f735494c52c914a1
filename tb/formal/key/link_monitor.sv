// The specification of the link: it decodes the pin's waveform into slots and resets. The datasheet
// gives a window for each decision. link_times.svh picks one point in each window, and link_claims
// checks that the point lies inside it.
module link_monitor #(
    parameter integer CLK_HZ = 12_000_000
) (
    input  wire        clk,
    input  wire        off,  // rst, or memory not yet restored
    input  wire        dq_in,
    input  wire        send_zero,

    output reg  [23:0] seen,  // the pin's last SETTLE + 1 samples, the newest in bit 0
    output reg         line,  // the pin without spikes, LAG cycles late
    output reg  [2:0]  phase,
    output reg  [15:0] t,     // cycles since the edge of `line` that began the phase
    output reg         zero,  // this slot sends a 0

    // See key_spec.
    output reg         reset,
    output reg         slot_ends,
    output reg         line_bit
);
    `include "key/link_times.svh"

    initial {seen, line, phase, t, slot_ends, reset} = {POWER_UP, 16'd1, 2'b00};

    always @(posedge clk) begin
        seen <= {seen[SETTLE-1:0], dq_in};
        if (&seen[SETTLE:1]) line <= 1;
        if (seen[SETTLE:1] == 0) line <= 0;

        t <= t + 1;
        slot_ends <= 0;
        reset <= phase == ANSWER && t == PRESENCE_ENDS_AT;
        case (phase)
            POWER_UP: if (line || t == RESET_AT) phase <= RESET;
            IDLE: if (!line) {phase, t, zero} <= {SLOT, 16'd1, send_zero};
            SLOT:
                if (t <= SAMPLE_AT) line_bit <= line;
                else if (line) {phase, slot_ends} <= {IDLE, 1'b1};
                else if (t == RESET_AT) phase <= RESET;
            RESET: if (line) {phase, t} <= {ANSWER, 16'd1};
            ANSWER:
                if (t > PRESENCE_ENDS_AT) begin
                    if (line) phase <= IDLE;
                    else if (t == LATE_RESET_AT) phase <= RESET;
                end
        endcase

        if (off) {seen[SETTLE:2], line, phase, t, slot_ends} <= {POWER_UP, 16'd1, 1'b0};
    end
endmodule
