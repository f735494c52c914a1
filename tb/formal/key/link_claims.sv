// The claims about when the key pulls the line low. They hold for any input.
module link_claims #(
    parameter integer CLK_HZ = 12_000_000
) (
    input wire        clk, off, dq_pull,
    input wire        line, zero, slot_ends,         // link_monitor
    input wire [2:0]  phase,
    input wire [15:0] t,
    input wire        sends_zero,                    // key_spec
    input wire [3:0]  field,
    input wire [8:0]  age,                           // link_events
    input wire [4:1]  late                           // early_answer
);
    `include "key_codes.svh"
    `include "key/link_times.svh"

    // The pin's edge fell between two samples, so this cycle starts no less than `earliest` cycles
    // after it, and ends no more than `latest`.
    wire [16:0] earliest = t + LAG, latest = t + LAG + 2;

    wire presence = phase == ANSWER;
    wire has_pull = presence || (phase == SLOT && zero);
    wire may_start = !presence || earliest >= at_least(26);
    wire must_have_started = latest > (presence ? at_most(35) : at_most(1));
    wire may_end = earliest >= (presence ? at_least(156) : at_least(28));
    wire must_have_ended = latest > (presence ? at_most(168) : at_most(36));

    // How long the line has been low, but not counting up to the end of our presence pulse.
    localparam LONG = at_most(270) - 1, PRESENCE_END = at_most(156);
    reg [15:0] low_for = 0;

    // How long it has been high, but not counting up to a slot's sample point. A slot is timely
    // after 1 us of that, which the datasheet's slots of 60 and recovery of 1 always give.
    localparam RESTED = at_most(1) - 1;
    reg [6:0] high_for = 0;
    reg       timely, prescribed, pulled = 0, was_off = 0;

    always @(posedge clk) begin
        if (off || line || (presence && t < PRESENCE_END)) low_for <= 0;
        else if (low_for < LONG) low_for <= low_for + 1;
        if (!line || (phase == SLOT && t <= SAMPLE_AT)) high_for <= 0;
        else if (high_for < RESTED) high_for <= high_for + 1;
        if (phase == IDLE) {timely, prescribed} <= {high_for >= RESTED, sends_zero};
        {pulled, was_off} <= {dq_pull, off};
    end

    always @* begin
        points_in_windows: assert (
            LAG + 2 <= at_most(1) &&
            SAMPLE_AT - 1 >= at_least(28) && SAMPLE_AT + LAG <= at_most(34) &&
            RESET_AT > at_least(250) + 1 && LATE_RESET_AT > at_least(300) + 1 &&
            PRESENCE_ENDS_AT > at_least(156) && PRESENCE_ENDS_AT + LAG <= at_most(168));

        pulls_only_in_window: assert (!dq_pull || (has_pull && may_start && !must_have_ended));
        pulls_when_due: assert (dq_pull || !(has_pull && must_have_started && !may_end));
        pulls_once: assert (dq_pull == pulled || was_off || (dq_pull ? !may_end : may_end));
        long_low_is_reset: assert (low_for < LONG || phase == RESET);

        if (phase == SLOT && timely && !may_end)
            sends_the_right_bit: assert (dq_pull == prescribed);
        if (field == SILENT && !presence) silent_at_the_pin: assert (!dq_pull);
    end

    // Invariants.
    always @* begin
        if (was_off) after_rst: assert (phase == POWER_UP);
        case (phase)
            POWER_UP: low_since_rst: assert (low_for < t);
            IDLE: not_low: assert (low_for == 0);
            SLOT: low_in_slot: assert (low_for <= t && high_for == 0);
            RESET: ;
            default: low_after_presence: assert (low_for == 0 || low_for + PRESENCE_END <= t);
        endcase
        early_is_not_timely: assert (high_for <= (slot_ends ? 1 : late[1] ? 2 : late[2] ? 3 :
                                                  late[3] ? 4 : late[4] ? 5 : RESTED));
        if (late)
            just_happened: assert (age <= (late[1] ? 1 : late[2] ? 2 : late[3] ? 3 : 4));
        if (phase == SLOT && timely) took_the_right_bit: assert (zero == prescribed);
    end
endmodule
