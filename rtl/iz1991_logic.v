// SPDX-License-Identifier: MIT
// The IZ1991 without its RAM, so that the plain, hosted and flash-backed keys can each add their
// own. `ce` and `init` mean the same in every submodule as they do here.
`default_nettype none

module iz1991_logic #(
    parameter integer CLK_HZ = 12_000_000
) (
    input  wire        clk,
    input  wire        ce,    // clock enable for every register
    input  wire        rst,   // resets only onewire_link, so that a copy in progress finishes
    input  wire        init,  // sets all registers outside onewire_link to their power-up values
    input  wire [55:0] rom_id,
    input  wire        dq_in,
    output wire        dq_pull,

    output wire [8:0]  ram_address,  // see iz1991_ram
    output wire        ram_write,
    output wire [7:0]  ram_write_data,
    input  wire [7:0]  ram_read_data,

    output wire        restart  // high for one cycle when a transaction starts
);
    wire       bit_done, bit_value;
    wire       shift, load, clear, again, hold, seek, byte_done, advance, field_done;
    wire [7:0] data;
    wire [2:0] bit_index, byte_index, seek_index;
    wire       rom_sends_zero, rom_bit, crc_bit, in_command, in_code, selected;
    wire       in_address, in_complement, on_scratchpad, writes, copies, sets_password;
    wire       in_send_id, in_transfer, wrong;

    // A decoy byte is the fixed pattern's byte XOR the CRC of the offered password.
    wire memory_bit = data[0] ^ (wrong && crc_bit);
    wire memory_sends_zero = (in_send_id || (in_transfer && !writes)) && !memory_bit;

    assign ram_write_data = data;

    onewire_link #(.CLK_HZ(CLK_HZ)) link (
        .clk(clk), .ce(ce), .rst(rst), .dq_in(dq_in), .dq_pull(dq_pull),
        .send_zero(rom_sends_zero || memory_sends_zero),
        .bit_done(bit_done), .bit_value(bit_value), .restart(restart)
    );

    onewire_byte shifter (
        .clk(clk), .ce(ce), .init(init), .restart(restart),
        .shift(shift), .bit_value(bit_value), .load(load), .load_data(ram_read_data),
        .clear(clear), .data(data),
        .single(in_command || selected || in_address || in_complement),
        .again(again), .hold(hold), .seek(seek), .seek_index(seek_index),
        .bit_index(bit_index), .byte_index(byte_index),
        .byte_done(byte_done), .advance(advance), .field_done(field_done)
    );

    onewire_rom rom (
        .clk(clk), .ce(ce), .init(init), .rom_id(rom_id),
        .restart(restart), .bit_done(bit_done), .bit_value(bit_value), .send_zero(rom_sends_zero),
        .shift(shift), .data(data), .position({byte_index, bit_index}), .field_done(field_done),
        .rom_bit(rom_bit), .crc_bit(crc_bit),
        .in_command(in_command), .in_code(in_code), .selected(selected)
    );

    // The ROM code and the decoy share one CRC generator. It is cleared during the ROM command for
    // the first, and while the key sends its ID for the second.
    onewire_crc8 crc8 (
        .clk(clk), .ce(ce), .init(init), .clear(in_command || in_send_id), .shift(shift),
        .bit_in(in_code ? rom_bit : bit_value), .rotate(in_transfer), .crc_bit(crc_bit)
    );

    iz1991_command command (
        .clk(clk), .ce(ce), .init(init), .restart(restart),
        .bit_done(bit_done), .bit_value(bit_value), .data(data), .field_done(field_done),
        .in_function(selected), .in_address(in_address), .in_complement(in_complement),
        .on_scratchpad(on_scratchpad), .writes(writes), .copies(copies),
        .sets_password(sets_password)
    );

    iz1991_functions functions (
        .clk(clk), .ce(ce), .init(init), .restart(restart),
        .in_address(in_address), .in_complement(in_complement),
        .on_scratchpad(on_scratchpad), .writes(writes), .copies(copies),
        .sets_password(sets_password),
        .data(data), .byte_index(byte_index),
        .byte_done(byte_done), .advance(advance), .field_done(field_done),
        .load(load), .clear(clear), .again(again), .hold(hold),
        .seek(seek), .seek_index(seek_index),
        .ram_address(ram_address), .ram_write(ram_write), .ram_data(ram_read_data),
        .in_send_id(in_send_id), .in_transfer(in_transfer), .wrong(wrong)
    );
endmodule

`default_nettype wire
