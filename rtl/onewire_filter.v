// SPDX-License-Identifier: MIT
// Brings the asynchronous line into the clock domain and drops spikes of 0.2 us or less.
// Both edges are delayed alike, so pulses keep their length.
`default_nettype none

module onewire_filter #(
    parameter integer CLK_HZ = 12_000_000
) (
    input  wire clk,
    input  wire ce,
    input  wire rst,
    input  wire dq_in,
    output reg  level  // low after rst, until the line has been seen high
);
    // The most clock edges that a spike can cover.
    localparam integer SPIKE_SAMPLES = CLK_HZ / 5_000_000 + 1;
    localparam integer WIDTH = $clog2(SPIKE_SAMPLES + 1);

    reg [1:0]       synchroniser;
    reg [WIDTH-1:0] samples;  // how many samples in a row have differed from `level`

    wire differs = synchroniser[1] != level;
    wire flips = differs && samples == SPIKE_SAMPLES[WIDTH-1:0];

    initial {level, synchroniser, samples} = 0;
    always @(posedge clk) if (ce) begin
        // An X on dq_in must not spread through a simulation. An `if` treats it as low.
        synchroniser <= {synchroniser[0], 1'b0};
        if (dq_in) synchroniser[0] <= 1'b1;
        samples <= (samples + 1'b1) & {WIDTH{differs && !flips}};
        level <= level ^ flips;
        if (rst) begin
            samples <= 0;
            level <= 1'b0;
        end
    end
endmodule

`default_nettype wire
