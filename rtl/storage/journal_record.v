// SPDX-License-Identifier: MIT
// The record format: makes the bytes of a record that is programmed, and judges one that is read.
//
//   0-255 memory   256-257 mark   258-261 sequence number   262-282 stamp   283 seal   284-287 CRC
//
// All that follows the memory is the trailer. The mark says that this is a record, and the stamp
// says which key file it belongs to. The seal stays FFh until the rest has been programmed, and then
// becomes 00h; the CRC always takes it as 00h.
//
// During a read the stage's record is also sent to the flash, which ignores it. So one comparison,
// of the bit read with the bit sent, gives all the verdicts below.
`default_nettype none

module journal_record (
    input  wire       clk,

    // What the transfer is for. A read from the trailer is a scan, which needs only its start.
    input  wire       programs,
    input  wire       at_trailer,
    input  wire       seals,
    input  wire       found,  // a record has been found; until then any sequence number is newer

    // The byte stream: see journal_spi.
    input  wire       starting,
    input  wire [8:0] index,
    input  wire       bit_done,
    input  wire       sent_bit,
    input  wire       read_bit,
    input  wire [7:0] staged,
    output wire [7:0] send,
    output wire       last,
    output wire       in_number,  // which part this byte belongs to
    output wire       in_seal,

    // Of the bytes read since `starting`.
    output reg        good,      // the mark and the CRC are right
    output reg        newer,     // the sequence number, compared with the stage's
    output reg        same,
    output reg        ours,      // the stamp starts with this key's 8-byte fingerprint
    output reg        torn,      // the seal is not 00h
    output reg        unsealed,  // the seal is FFh
    output reg        exact,     // every bit is the stage's
    output wire       steady     // the CRC left the same top byte as in the read before
);
    reg [7:0] last_remainder;

    wire [7:0] crc_byte;
    wire [4:0] at = index[4:0];
    wire       in_trailer = index[8];
    wire       in_mark = in_trailer && at[4:1] == 4'd0;
    wire       in_fingerprint = in_trailer && !at[4] && at[3:1] > 3'd2 && at[3:1] != 3'd7;
    wire       in_crc = in_trailer && at[4:2] == 3'd7;
    wire       restarts = starting && !at_trailer;  // the CRC runs on from memory to trailer

    assign send = in_crc ? crc_byte : in_seal && programs && !seals ? 8'hFF : staged;
    assign in_number = in_trailer && (at[4:1] == 4'd1 || at[4:1] == 4'd2);
    assign in_seal = in_trailer && at == 5'd27;
    assign steady = crc_byte == last_remainder;
    assign last = !in_trailer             ? programs && &index[7:0] :
                  seals                   ? in_seal :
                  at_trailer && !programs ? at == 5'd5 || !good || !(same || newer) : &at;

    journal_crc32 crc32 (
        .clk(clk), .start(restarts), .shift(bit_done),
        .bit_in(!in_seal && (programs ? sent_bit : read_bit)), .top_byte(crc_byte)
    );

    initial {good, newer, same, ours, torn, unsealed, exact, last_remainder} = 0;
    always @(posedge clk) begin
        if (restarts) last_remainder <= crc_byte;
        unsealed <= starting || (unsealed && !(bit_done && in_seal && !read_bit));

        if (starting) begin
            {good, ours, exact, torn} <= 4'b1110;
            {same, newer} <= {found, !found};
        end else if (bit_done && read_bit != sent_bit) begin
            exact <= 1'b0;
            if (in_mark || in_crc) good <= 1'b0;
            if (in_number && same) {same, newer} <= {1'b0, read_bit};
            if (in_fingerprint) ours <= 1'b0;
            if (in_seal) torn <= 1'b1;
        end
    end
endmodule

`default_nettype wire
