// SPDX-License-Identifier: MIT
// The ROM functions: Read, Match, Skip and Search. Each either sets `selected`, or leaves the key
// silent until the next reset.
//
// The ROM code's last byte is its CRC, which comes in on `crc_bit`. The parent module connects a
// onewire_crc8, and shifts `rom_bit` into it while `in_code` is set.
`default_nettype none

module onewire_rom (
    input  wire        clk,
    input  wire        ce,
    input  wire        init,
    input  wire [55:0] rom_id,

    input  wire        restart,
    input  wire        bit_done,
    input  wire        bit_value,
    output wire        send_zero,

    output wire        shift,  // as `bit_done`, but in a search only for every third slot
    input  wire [7:0]  data,
    input  wire [5:0]  position,  // {byte_index, bit_index}
    input  wire        field_done,

    output wire        rom_bit,
    input  wire        crc_bit,

    // The state. It is one-hot, or all zeros once the ROM function is over.
    output reg         in_command,
    output reg         in_code,
    output reg         selected  // lasts for one byte, which is the memory function's code
);
    localparam [7:0] READ_ROM = 8'h33, MATCH_ROM = 8'h55, SKIP_ROM = 8'hCC, SEARCH_ROM = 8'hF0;

    // In each slot of the ROM code the key sends the bit, sends its complement, or listens.
    // A search does all three in turn for each bit.
    reg searching, sends_bit, sends_complement;

    wire [63:0] code = {{8{crc_bit}}, rom_id};
    wire listens = !sends_bit && !sends_complement;
    wire has_code = data == READ_ROM || data == MATCH_ROM || data == SEARCH_ROM;

    assign rom_bit = code[position];
    assign send_zero = in_code && (rom_bit ? sends_complement : sends_bit);
    assign shift = bit_done && (listens || !searching);

    initial {in_command, in_code, selected, searching, sends_bit, sends_complement} = 0;
    always @(posedge clk) if (ce) begin
        if (restart) {in_command, in_code, selected} <= 3'b100;
        else if (field_done) begin
            in_command <= 1'b0;
            in_code <= in_command && has_code;
            selected <= in_code || (in_command && data == SKIP_ROM);
        end else if (bit_done && listens && bit_value != rom_bit) in_code <= 1'b0;

        // Among Read, Match and Search, only Search has bit 7 set, and only Match has bit 5 clear.
        if (restart) searching <= 1'b0;
        else if (field_done) searching <= in_command && data[7] && data[5];

        if (in_command) {sends_bit, sends_complement} <= {data[5], 1'b0};
        else if (bit_done && searching) {sends_bit, sends_complement} <= {listens, sends_bit};

        if (init) {in_command, in_code, selected, searching, sends_bit, sends_complement} <= 0;
    end
endmodule

`default_nettype wire
