// The status outputs of iz1991_stored, and what rst does to it. The key starts in any state, and
// nothing is assumed of the flash, the line or rst.
module status_proof #(
    parameter integer CLK_HZ = 12_000_000
) (
    input wire        clk,
    input wire        rst,
    input wire [55:0] rom_id,
    input wire        dq_in,
    input wire        flash_miso
);
    localparam HALF_MS = CLK_HZ / 2000, WIDTH = $clog2(HALF_MS), FAULT_MS = 1024;

    wire [WIDTH:0] ticker;
    wire [9:0]     busy_ms;
    wire           dq_pull, active, unsaved, fault, flash_cs_n;
    wire           ready, restart, key_write, captures, swept, written, changed, rests;
    wire           millisecond, second_half;

    iz1991_stored #(.CLK_HZ(CLK_HZ)) any_start (
        .clk, .rst, .rom_id, .dq_in, .dq_pull, .active, .unsaved, .fault, .flash_cs_n, .flash_miso,
        .ready(ready), .\core.link.restart (restart), .\core.ram_write (key_write),
        .captures(captures), .swept(swept), .written(written), .\control.changed (changed),
        .rests(rests), .millisecond(millisecond), .\watchdog.busy_ms (busy_ms),
        .\trigger.tick (ticker[WIDTH]), .\trigger.cycles (ticker[WIDTH-1:0]),
        .\trigger.second_half (second_half)
    );

    reg        after_rst = 0, was_reset = 0, was_restoring = 0;
    reg        uncaptured = 0;  // the key has written, and the journal has not yet copied that
    reg        timed = 0;       // a millisecond has ended since rst
    reg [17:0] cycles;          // since then
    reg [10:0] working_ms;      // since the journal was last idle, up to FAULT_MS

    always @(posedge clk) begin
        {after_rst, was_reset, was_restoring} <= {rst, was_reset || rst, !ready};
        uncaptured <= key_write || (uncaptured && !(captures && swept));
        timed <= was_reset && !rst && (timed || millisecond);
        cycles <= millisecond ? 1 : cycles + 1;
        if (rst || rests) working_ms <= 0;
        else if (millisecond && working_ms < FAULT_MS) working_ms <= working_ms + 1;
    end

    always @* begin
        if (after_rst) rst_stops_everything: assert (!dq_pull && flash_cs_n && !ready);
        if (was_restoring) silent_until_restored: assert (!dq_pull);
        active_shows_each_reset: assert (active == restart);
        if (uncaptured || changed) unsaved_shows_each_write: assert (unsaved);
        if (timed) millisecond_is_right: assert (millisecond == (cycles == 2 * HALF_MS));
        if (was_reset) fault_after_a_second: assert (fault == (working_ms >= FAULT_MS));
    end

    // Invariants. journal_trigger counts each half of a millisecond from FIRST up to 2 ** WIDTH.
    localparam FIRST = 2 ** WIDTH + 1 - HALF_MS;

    always @* begin
        if (uncaptured) write_is_noted: assert (written);
        if (was_reset) ticker_in_range: assert (ticker >= FIRST && ticker <= 2 ** WIDTH);
        if (timed)
            same_cycles: assert (was_reset && cycles + FIRST == 1 + ticker + (second_half ? HALF_MS : 0));
        if (was_reset) same_ms: assert (working_ms == FAULT_MS || working_ms == busy_ms);
    end
endmodule
