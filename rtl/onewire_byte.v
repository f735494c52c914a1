// SPDX-License-Identifier: MIT
// The byte register and the position counter that all layers share. Bits enter at the top and
// leave at the bottom, so after eight shifts `data` is the byte that was on the line.
//
// Two pulses follow each byte. On `byte_done` the layers above act on the byte, and on `advance`
// the position moves to the next. A field is eight bytes long, or one byte if `single` is high.
// At its end comes `field_done`, on which the layers above change state.
`default_nettype none

module onewire_byte (
    input  wire       clk,
    input  wire       ce,
    input  wire       init,
    input  wire       restart,

    input  wire       shift,
    input  wire       bit_value,
    input  wire       load,
    input  wire [7:0] load_data,
    input  wire       clear,
    output reg  [7:0] data,

    input  wire       single,
    input  wire       again,  // pulse `byte_done` although no bits have arrived
    input  wire       hold,   // with `byte_done`: do not advance
    input  wire       seek,   // with `advance`: go to `seek_index`, not to the next byte
    input  wire [2:0] seek_index,
    output reg  [2:0] bit_index,
    output reg  [2:0] byte_index,
    output reg        byte_done,
    output reg        advance,
    output reg        field_done  // comes with the `advance` that leaves byte 7
);
    // n + 1, spelt out: for three bits, a carry chain costs more than it saves.
    function [2:0] next(input [2:0] n);
        next = n ^ {&n[1:0], n[0], 1'b1};
    endfunction

    initial {data, bit_index, byte_index, byte_done, advance, field_done} = 0;
    always @(posedge clk) if (ce) begin
        if (clear) data <= 8'h00;
        else if (shift) data <= {bit_value, data[7:1]};
        else if (load) data <= load_data;

        if (restart) bit_index <= 3'd0;
        else if (shift) bit_index <= next(bit_index);

        if (shift && single) byte_index <= 3'd7;
        else if (advance) byte_index <= seek ? seek_index : next(byte_index);

        byte_done <= (shift && bit_index == 3'd7) || again;
        advance <= byte_done && !hold;
        field_done <= byte_done && byte_index == 3'd7;

        if (init) {data, bit_index, byte_index, byte_done, advance, field_done} <= 0;
    end
endmodule

`default_nettype wire
