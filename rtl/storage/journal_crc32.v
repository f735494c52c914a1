// SPDX-License-Identifier: MIT
// CRC-32/MPEG-2, one bit at a time. To shift the CRC out, feed it its own top bit.
`default_nettype none

module journal_crc32 (
    input  wire       clk,
    input  wire       start,
    input  wire       shift,
    input  wire       bit_in,
    output wire [7:0] top_byte
);
    localparam [31:0] POLYNOMIAL = 32'h04C11DB7;

    reg [31:0] crc;

    assign top_byte = crc[31:24];

    initial crc = 0;
    always @(posedge clk) begin
        if (start) crc <= 32'hFFFFFFFF;
        else if (shift) crc <= (crc << 1) ^ (crc[31] ^ bit_in ? POLYNOMIAL : 32'd0);
    end
endmodule

`default_nettype wire
