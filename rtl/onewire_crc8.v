// SPDX-License-Identifier: MIT
// The datasheet's CRC generator, x^8 + x^5 + x^4 + 1, one bit at a time.
// To send the CRC, feed `crc_bit` back into `bit_in`: eight shifts then put it out, low bit first.
`default_nettype none

module onewire_crc8 (
    input  wire clk,
    input  wire ce,
    input  wire init,
    input  wire clear,
    input  wire shift,
    input  wire bit_in,
    input  wire rotate,  // on `shift`, rotate the CRC by one bit and ignore `bit_in`
    output wire crc_bit
);
    localparam [7:0] TAPS = 8'h8C;

    reg [7:0] crc;

    assign crc_bit = crc[0];

    initial crc = 0;
    always @(posedge clk) if (ce) begin
        if (clear) crc <= 8'h00;
        else if (shift && rotate) crc <= {crc[0], crc[7:1]};
        else if (shift) crc <= (crc >> 1) ^ (crc[0] ^ bit_in ? TAPS : 8'h00);
        if (init) crc <= 0;
    end
endmodule

`default_nettype wire
