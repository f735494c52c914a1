// SPDX-License-Identifier: MIT
// The stage: a buffer for one record, whose parts journal_record names. A record is read from the
// flash into the stage, and is programmed and verified from it. It has two copies of the trailer:
//
// - One of the two sequence numbers is the highest known. A number from the flash is stored in the
//   other, and `adopts` swaps their roles once the record's CRC has proved right.
// - Apart from the number, copy 0 is this key's own trailer, and copy 1 is the last one read.
//   A repair programs copy 1, because a torn record may have another key file's stamp.
`default_nettype none

module journal_stage #(
    parameter [175:0] STAMP = 176'd0
) (
    input  wire       clk,

    // Sweeps: see journal_buffer.
    input  wire       captures,
    input  wire       restores,
    input  wire       counts,
    input  wire [8:0] step,
    input  wire [7:0] mirrored,

    // Outside a sweep: the record's byte `index` is read, or `stores` writes `data` to it.
    input  wire [8:0] index,
    input  wire       in_number,
    input  wire       stores,
    input  wire [7:0] data,
    input  wire       adopts,
    input  wire       repairs,
    output wire [7:0] staged
);
    reg number_copy;  // the copy that has the highest sequence number
    reg carry;

    wire [8:0] sum = {1'b0, staged} + {8'd0, carry};
    wire       copy = in_number ? number_copy ^ stores : stores || repairs;
    // The number's bytes from the lowest: 5, 4, 3, 2.
    wire [4:0] number_byte = {2'b00, !step[2], step[2], !step[1]};
    wire [8:0] address = captures || restores ? {1'b0, step[8:1]} :
                         counts               ? {3'b100, number_copy, number_byte} :
                                                index | {3'b000, index[8] && copy, 5'd0};

    journal_ram #(.STAMP(STAMP)) ram (
        .clk(clk), .address(address), .write(captures || counts ? step[0] : stores),
        .write_data(captures ? mirrored : counts ? sum[7:0] : data), .read_data(staged)
    );

    initial {number_copy, carry} = 0;
    always @(posedge clk) begin
        number_copy <= number_copy ^ adopts;
        carry <= !counts || (step[0] ? sum[8] : carry);
    end
endmodule

`default_nettype wire
