// SPDX-License-Identifier: MIT
// The block selector: holds the command's address, and counts through blocks of eight bytes.
//
// It also finds the block that a selector code names. All 64 bits of the code must match, but a
// register to hold them would be large. So each byte is compared as it arrives, and `block` counts
// through the nine codes in the RAM: those of blocks 0 to 7, then that of the whole subkey. When a
// byte differs, the search moves to the next code, provided that this starts with the bytes that
// have matched so far (`next_code_fits`). Otherwise the selector is wrong.
`default_nettype none

module iz1991_selector (
    input  wire       clk,
    input  wire       ce,
    input  wire       init,
    input  wire       take_address,
    input  wire [7:0] data,
    input  wire       next_block,
    input  wire [2:0] byte_index,

    output reg  [1:0] bank,
    output reg  [2:0] block,
    output reg  [2:0] start_index,
    output reg        whole,  // the search has passed block 7
    output wire       next_code_fits
);
    // Bit n is set if codes n and n + 1 have the same first byte, or the same first two bytes.
    localparam [7:0] SHARES_ONE = 8'b0110_0011, SHARES_TWO = 8'b0100_0001;

    assign next_code_fits = !whole && (byte_index == 3'd0 ||
                                       (byte_index == 3'd1 && SHARES_ONE[block]) ||
                                       (byte_index == 3'd2 && SHARES_TWO[block]));

    initial {bank, block, start_index, whole} = 0;
    always @(posedge clk) if (ce) begin
        if (take_address) {whole, bank, block, start_index} <= {1'b0, data};
        else if (next_block) begin
            block <= block ^ {&block[1:0], block[0], 1'b1};  // + 1, with no carry chain
            whole <= whole || block == 3'd7;
        end

        if (init) {bank, block, start_index, whole} <= 0;
    end
endmodule

`default_nettype wire
