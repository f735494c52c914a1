// SPDX-License-Identifier: MIT
// The EM4100 frame for an ID, first bit on the left: nine ones, ten rows of four bits with even
// parity, four even column parities and a zero. If the ID is a constant, so is the frame.
`default_nettype none

module iz2804_frame (
    input  wire [39:0] id,
    output reg  [63:0] frame
);
    reg [3:0] column_parity;
    integer row;

    always @* begin
        column_parity = 4'd0;
        for (row = 0; row < 10; row = row + 1) begin
            frame[5 + 5 * row +: 5] = {id[4 * row +: 4], ^id[4 * row +: 4]};
            column_parity = column_parity ^ id[4 * row +: 4];
        end
        frame[63:55] = 9'h1FF;
        frame[4:0] = {column_parity, 1'b0};
    end
endmodule

`default_nettype wire
