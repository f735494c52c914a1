// Property 4, and the link's side of its contract with the layers above, for any input at all.
module link_proof #(
    parameter integer CLK_HZ = 12_000_000
) (
    input  wire clk,
    input  wire rst,
    input  wire dq_in,
    input  wire send_zero,
    output wire dq_pull
);
    `include "tb/formal/link_phases.svh"

    // Microseconds in whole cycles, rounded down and up.
    function automatic integer at_most(input [63:0] us);
        at_most = us * CLK_HZ / 1_000_000;
    endfunction
    function automatic integer at_least(input [63:0] us);
        at_least = (us * CLK_HZ + 999_999) / 1_000_000;
    endfunction

    localparam SETTLE = at_most(1) / 5 + 2;  // one more sample than 0.2 us can cover
    localparam LAG = SETTLE + 1;
    localparam STEP = at_most(32) + 1;
    localparam SAMPLE_AT = STEP + 1, RESET_AT = 8 * STEP + 1, DEAF_UNTIL = 10 * STEP + 1,
               CONTACT_DEAF_UNTIL = 5 * STEP + 1, LATE_RESET_AT = 13 * STEP + 1;

    wire [15:0]     t;
    wire [SETTLE:0] seen;
    wire [8:0]      age;
    wire [2:0]      phase;
    wire            line, zero, sample, counts, contact, bit_done, bit_value, restart, well_spaced;

    wire [$clog2(STEP)-1:0]   cycles;
    wire [$clog2(SETTLE)-1:0] samples;
    wire [3:0]                steps;
    wire [1:0]                synchroniser;
    wire                      level, waiting, answering, blind, connected;

    onewire_link #(.CLK_HZ(CLK_HZ)) link (
        .clk, .rst, .dq_in, .dq_pull, .send_zero, .bit_done, .bit_value, .restart,
        .level(level), .steps(steps), .waiting(waiting), .answering(answering), .blind(blind),
        .connected(connected), .\delay.cycles (cycles), .\filter.samples (samples),
        .\filter.synchroniser (synchroniser)
    );
    link_monitor #(SETTLE, SAMPLE_AT, RESET_AT, DEAF_UNTIL, CONTACT_DEAF_UNTIL, LATE_RESET_AT)
        monitor (.*);
    event_spacing spacing (.kept(well_spaced), .*);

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
    reg        pulled = 0, was_rst = 0;

    always @(posedge clk) begin
        if (rst || line || (presence && t < PRESENCE_END)) low_for <= 0;
        else if (low_for < LONG) low_for <= low_for + 1;
        {pulled, was_rst} <= {dq_pull, rst};
    end

    always @* begin
        points_in_windows: assert (
            LAG + 2 <= at_most(1) &&
            SAMPLE_AT - 1 >= at_least(28) && SAMPLE_AT + LAG <= at_most(34) &&
            RESET_AT > at_least(250) + 1 && DEAF_UNTIL > at_least(300) + 1 &&
            CONTACT_DEAF_UNTIL > at_least(156) && CONTACT_DEAF_UNTIL + LAG <= at_most(168));

        pulls_only_in_window: assert (!dq_pull || (has_pull && may_start && !must_have_ended));
        pulls_when_due: assert (dq_pull || !(has_pull && must_have_started && !may_end));
        pulls_once: assert (dq_pull == pulled || was_rst || (dq_pull ? !may_end : may_end));
        long_low_is_reset: assert (low_for < LONG || phase == RESET);

        bit_counts_after_slot: assert (bit_done == counts && (!counts || bit_value == sample));
        restart_ends_presence: assert (was_rst || restart == (presence && pulled && !dq_pull));
        events_well_spaced: assert (well_spaced);
    end

    // Invariants.
    wire [3:0]      state = {waiting, answering, blind, connected};
    wire [SETTLE:0] differs = {seen ^ {SETTLE + 1{line}}} >> 2;
    wire [SETTLE:0] run = ~({SETTLE + 1{1'b1}} << samples);

    always @* begin
        same_line: assert (level == line && synchroniser == seen[1:0] && samples < SETTLE &&
                           (differs & {run, 1'b1}) == run);
        after_rst: assert (!was_rst || phase == POWER_UP);
        after_slot: assert (!counts || phase == IDLE);
        if (!waiting) same_time: assert (cycles < STEP && t == 1 + steps * STEP + cycles);
        case (phase)
            POWER_UP: in_power_up: assert (state == 4'b0000 && contact && !dq_pull &&
                                           t <= RESET_AT && low_for < t);
            IDLE: in_idle: assert (state == 4'b1011 && !contact && low_for == 0);
            SLOT: in_slot: assert (state == {2'b00, t <= SAMPLE_AT, 1'b1} && !contact &&
                t <= RESET_AT && dq_pull == (zero && blind) && (blind || bit_value == sample) &&
                low_for <= t && (age >= t || age >= 260));
            RESET: in_reset: assert (state == {3'b111, !contact});
            default: in_answer: assert (presence && t <= LATE_RESET_AT &&
                state == {2'b01, t <= (contact ? CONTACT_DEAF_UNTIL : DEAF_UNTIL), !contact} &&
                dq_pull == (t > STEP + 1 && t <= 5 * STEP + 1) &&
                (low_for == 0 || low_for + PRESENCE_END <= t) &&
                (age >= t || age >= 260 || t > 5 * STEP + 2));
        endcase
    end
endmodule
