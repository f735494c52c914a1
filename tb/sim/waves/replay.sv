// Replays the inputs that a test recorded (see rtl_recorder.h) on a probe, and traces every signal.
//   +stimulus=FILE +compared=FILE +bytes=FILE [+until=CYCLE] [+trace=FILE [+from=CYCLE]]
// A key takes two runs, the first with no trace: see line_bytes.svh.
`timescale 1ps / 1ps

module replay #(
    parameter integer CLK_HZ = 12_000_000,
    parameter integer SLOT_BITS = 11
);
    localparam longint HALF_PERIOD = 64'd500_000_000_000 / 64'(CLK_HZ);

    logic clk = 1'b0;
    logic model_output = 1'b0;
    longint unsigned identity, pins, cycle, from, until_cycle;

`ifdef TAG
    tag_probe probe (.clk, .state(), .identity, .pins);
    wire load_on = probe.state[0];
    wire rst = pins[1];
    wire [5:0] frame_bit = 6'(probe.state[47:32] >> (3'd4 + 3'(pins[10:9])));
    wire [63:0] frame = probe.variant[0].chip.frame;
`elsif STORED
    stored_probe #(.SLOT_BITS(SLOT_BITS)) probe (.clk, .state(), .identity, .pins);
    `define MEMORY(at) probe.chip.buffer.ram.bytes['h100 + at]
    `include "journal_names.svh"
`elsif HOSTED
    hosted_probe probe (.clk, .state(), .identity, .pins);
    `define MEMORY(at) probe.chip.ram.bytes[at]
`else
    key_probe #(.CLK_HZ(CLK_HZ)) probe (.clk, .state(), .identity, .pins);
    `define MEMORY(at) probe.chip.ram.bytes['h100 + at]
`endif

`ifndef TAG
    `define CORE probe.chip.core
    `include "line_bytes.svh"
    `include "key_names.svh"
    `include "memory_rows.svh"
`endif

    `include "failure_rows.svh"

    initial $display("scope %m");  // for waves.sh

    initial begin
        string stimulus, compared, trace, unused_library;
        int file;
        longint unsigned next_cycle, next_pins;
        logic next_output;

        if (!$value$plusargs("stimulus=%s", stimulus)) $fatal(1, "+stimulus is needed");
        if (!$value$plusargs("compared=%s", compared)) $fatal(1, "+compared is needed");
        if (!$value$plusargs("from=%d", from)) from = 0;
        if (!$value$plusargs("until=%d", until_cycle)) until_cycle = 0;
        if ($value$plusargs("trace=%s", trace)) $dumpfile(trace);
        else from = '1;
        file = $fopen(stimulus, "r");
        compared_file = $fopen(compared, "r");
        if ($fscanf(file, "%s %h", unused_library, identity) != 2) $fatal(1, "bad stimulus");

        while ($fscanf(file, "%d %h %d", next_cycle, next_pins, next_output) == 3) begin
            while (cycle < next_cycle && (until_cycle == 0 || cycle < until_cycle)) begin
                if (cycle == from) $dumpvars;
                #(HALF_PERIOD - 1) clk = 1'b0;
                #(HALF_PERIOD) clk = 1'b1;
                #1 cycle++;
                update_failure_rows();
            end
            if (cycle == next_cycle) {pins, model_output} = {next_pins, next_output};
        end
        // If the test ended early, time passes with no clock, to keep the marker off the edge.
        for (longint unsigned idle = cycle; idle < until_cycle; idle++) #(2 * HALF_PERIOD);
        #(HALF_PERIOD) $finish;
    end
endmodule
