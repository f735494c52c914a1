// SPDX-License-Identifier: MIT
// IZ2804-5: an EM4100-compatible transponder, clocked by the reader's field.
// It sends its frame in Manchester code, with no gap, from the first cycle after rst.
//
//   bit        1       1       0
//   load_on  /---\___/---\_______/---\     (INVERT = 0)
`default_nettype none

module iz2804 #(
    parameter integer CLOCKS_PER_BIT = 64,  // 64, 32 or 16
    parameter INVERT = 0                    // 1 flips the stream
) (
    input  wire        field_clk,
    input  wire        rst,     // synchronous, active high; turns the load off
    input  wire [39:0] id,      // a constant; id[39] is the datasheet's D00
    output reg         load_on  // straight from a flip-flop
);
    generate
        if (CLOCKS_PER_BIT != 64 && CLOCKS_PER_BIT != 32 && CLOCKS_PER_BIT != 16) begin : bad_rate
            CLOCKS_PER_BIT_must_be_16_32_or_64 stop ();
        end
        if (INVERT != 0 && INVERT != 1) begin : bad_polarity
            INVERT_must_be_0_or_1 stop ();
        end
    endgenerate

    localparam integer BIT_WIDTH = $clog2(CLOCKS_PER_BIT);

    wire [63:0] frame;

    iz2804_frame framer (.id(id), .frame(frame));

    // The frame sequencer: counts field cycles from the start of the frame, and wraps at its end.
    reg [BIT_WIDTH+5:0] position;

    wire [5:0] bit_index = position[BIT_WIDTH +: 6];
    wire       second_half = position[BIT_WIDTH-1];

    initial {load_on, position} = 0;
    always @(posedge field_clk) begin
        position <= position + 1'b1;
        load_on <= frame[~bit_index] ^ second_half ^ (INVERT != 0);  // the Manchester encoder
        if (rst) begin
            position <= 0;
            load_on <= 1'b0;
        end
    end
endmodule

`default_nettype wire
