// SPDX-License-Identifier: MIT
// One block RAM. The key's memory fills half of it. The other half holds constants, which would
// otherwise cost logic cells.
//
//   100-1FF                 subkeys 0, 1 and 2, then the scratchpad
//   0C0-0FF                 the selector codes of blocks 0 to 7
//   080-087                 the selector code of a whole subkey
//   010-03F 050-07F 090-0BF a decoy pattern for each subkey
//
// Nothing relies on the first word, which iCE40 LP/HX parts cannot initialise.
`default_nettype none

module iz1991_ram #(
    parameter [2047:0] CONTENTS = {256{8'h55}}
) (
    input  wire       clk,
    input  wire [8:0] address,
    input  wire       write,
    input  wire [7:0] write_data,
    output reg  [7:0] read_data  // valid one cycle after `address`; a write leaves it unchanged
);
    localparam [63:0] WHOLE_CODE = 64'h56_56_7F_51_57_5D_5A_7F;
    localparam [511:0] BLOCK_CODES = {
        64'h9A_9A_B3_9D_64_6E_69_4C,
        64'h9A_9A_4C_62_9B_91_69_4C,
        64'h9A_65_B3_62_9B_6E_96_4C,
        64'h6A_6A_43_6D_6B_61_66_43,
        64'h95_95_BC_92_94_9E_99_BC,
        64'h65_9A_4C_9D_64_91_69_B3,
        64'h65_65_B3_9D_64_6E_96_B3,
        64'h65_65_4C_62_9B_91_96_B3
    };
    // Chosen so that each bit position of each pattern is a one about half the time.
    localparam [15:0] DECOY_FACTOR = 16'd5441;

    function [7:0] decoy_pattern(input [7:0] at);
        reg [7:0] unused_low;
        {decoy_pattern, unused_low} = at * at * DECOY_FACTOR;
    endfunction

    reg [7:0] bytes [0:511];
    integer i;

    initial begin
        for (i = 0; i < 192; i = i + 1) bytes[i] = decoy_pattern(i[7:0]);
        for (i = 0; i < 8; i = i + 1) bytes['h080 + i] = WHOLE_CODE[8 * (7 - i) +: 8];
        for (i = 0; i < 64; i = i + 1) bytes['h0C0 + i] = BLOCK_CODES[8 * (63 - i) +: 8];
        for (i = 0; i < 256; i = i + 1) bytes['h100 + i] = CONTENTS[8 * (255 - i) +: 8];
    end

    always @(posedge clk) begin
        if (write) bytes[address] <= write_data;
        else read_data <= bytes[address];
    end
endmodule

`default_nettype wire
