// SPDX-License-Identifier: MIT
// The block RAM of journal_stage. journal_record names the parts of a record.
//
//   000-0FF              the key's memory
//   100-11F and 120-13F  two trailers, which start with the mark, a sequence number of 0, and STAMP
`default_nettype none

module journal_ram #(
    parameter [175:0] STAMP = 176'd0
) (
    input  wire       clk,
    input  wire [8:0] address,
    input  wire       write,
    input  wire [7:0] write_data,
    output reg  [7:0] read_data  // of the last address that was not written
);
    localparam [7:0] MAGIC = 8'hA9, VERSION = 8'h01;
    localparam [255:0] TRAILER = {MAGIC, VERSION, 32'd0, STAMP, 32'd0};

    reg [7:0] bytes [0:511];
    integer i;

    initial for (i = 0; i < 512; i = i + 1) bytes[i] = TRAILER[8 * (31 - i % 32) +: 8];

    always @(posedge clk) begin
        if (write) bytes[address] <= write_data;
        else read_data <= bytes[address];
    end
endmodule

`default_nettype wire
