// SPDX-License-Identifier: MIT
// The journal's three RAMs: the key's own, a mirror of it, and the stage, which holds one record.
// The mirror takes every write that the key makes, so it can be read without delaying the key.
//
// A sweep is a pass over some of their bytes, at two cycles a byte. There are three kinds, each with
// an input that must be held until `swept`:
//
//   captures  Copy the mirror to the stage, and start again if the key writes meanwhile. A capture
//             lasts longer than the gap between two writes of a Copy Scratchpad or of a subkey's
//             erasure, so it never holds one that is half done.
//   restores  Copy the stage to the key's RAM and to the mirror.
//   counts    Add 1 to the stage's sequence number.
`default_nettype none

module journal_buffer #(
    parameter [2047:0] CONTENTS = {256{8'h55}},
    parameter [175:0]  STAMP = 176'd0
) (
    input  wire       clk,

    input  wire [8:0] key_address,
    input  wire       key_write,
    input  wire [7:0] key_write_data,
    output wire [7:0] key_read_data,

    input  wire       captures,
    input  wire       restores,
    input  wire       counts,
    output wire       swept,    // the sweep's last cycle
    output wire       differs,  // a capture is changing a byte of the stage

    // See journal_stage.
    input  wire [8:0] index,
    input  wire       in_number,
    input  wire       stores,
    input  wire [7:0] data,
    input  wire       adopts,
    input  wire       repairs,
    output wire [7:0] staged
);
    reg [8:0] step;  // {byte, 0: read it or 1: write it}

    wire       copies = (captures || restores) && !key_write;
    wire [8:0] copy_address = {1'b1, step[8:1]};
    wire [7:0] mirrored;

    wire [8:0] address = restores ? copy_address : key_address;
    wire       write = restores ? step[0] : key_write;
    wire [7:0] write_data = restores ? staged : key_write_data;

    iz1991_ram #(.CONTENTS(CONTENTS)) ram (
        .clk(clk), .address(address), .write(write), .write_data(write_data),
        .read_data(key_read_data)
    );

    iz1991_ram #(.CONTENTS(CONTENTS)) mirror (
        .clk(clk), .address(write ? address : copy_address), .write(write),
        .write_data(write_data), .read_data(mirrored)
    );

    journal_stage #(.STAMP(STAMP)) stage (
        .clk(clk), .captures(captures), .restores(restores), .counts(counts), .step(step),
        .mirrored(mirrored), .index(index), .in_number(in_number), .stores(stores), .data(data),
        .adopts(adopts), .repairs(repairs), .staged(staged)
    );

    assign swept = counts ? &step[2:0] : copies && &step;
    assign differs = captures && step[0] && mirrored != staged;

    initial step = 0;
    always @(posedge clk) step <= copies || counts ? step + 9'd1 : 9'd0;
endmodule

`default_nettype wire
