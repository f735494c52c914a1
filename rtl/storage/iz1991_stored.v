// SPDX-License-Identifier: MIT
// An IZ1991 that keeps its memory in a journal in SPI flash: see docs/hardware-key.md.
// The key is held in reset until its memory has been restored. After that it never waits for the flash.
`default_nettype none

module iz1991_stored #(
    parameter integer CLK_HZ = 12_000_000,
    parameter [2047:0] CONTENTS = {256{8'h55}},  // used if the flash has no record of this key
    parameter [175:0] STAMP = 176'd0,            // bytes 262-283 of every record; ends in 00h
    parameter integer SLOT_BITS = 11             // 2,048 slots; tests use as few as 32
) (
    input  wire         clk,
    input  wire         rst,  // once, after power-up
    input  wire [55:0]  rom_id,
    input  wire         dq_in,
    output wire         dq_pull,

    output wire         active,   // one cycle for each transaction
    output wire         unsaved,  // a power cut now could lose a change
    output wire         fault,    // a restore or a save has not succeeded for a second

    output wire         flash_cs_n,
    output wire         flash_sck,
    output wire         flash_mosi,
    input  wire         flash_miso
);
    generate
        if (SLOT_BITS < 5 || SLOT_BITS > 11) begin : bad_parameter
            SLOT_BITS_must_be_5_to_11 stop ();
        end
    endgenerate

    wire [8:0]  key_address, index;
    wire [7:0]  key_write_data, key_read_data, send, data, staged;
    wire [10:0] slot;
    wire        key_write, millisecond, written, due, ready, changed, rests, may_retry;
    wire        wakes, identifies, by_status, odd_code, reads, programs, erases, at_trailer;
    wire        finished, answered, starting, bit_done, sent_bit, byte_done, last, in_number, in_seal;
    wire        seals, found, good, newer, same, ours, torn, unsealed, exact, steady;
    wire        captures, restores, counts, adopts, repairs, swept, differs;

    // A restore stores each byte that it reads. The stage's seal stays 00h, for a repair to program.
    wire stores = !ready && byte_done && !in_seal;

    assign unsaved = written || changed;

    iz1991_logic #(.CLK_HZ(CLK_HZ)) core (
        .clk(clk), .ce(1'b1), .rst(rst || !ready), .init(1'b0),
        .rom_id(rom_id), .dq_in(dq_in), .dq_pull(dq_pull),
        .ram_address(key_address), .ram_write(key_write), .ram_write_data(key_write_data),
        .ram_read_data(key_read_data), .restart(active)
    );

    journal_buffer #(.CONTENTS(CONTENTS), .STAMP(STAMP)) buffer (
        .clk(clk), .key_address(key_address), .key_write(key_write),
        .key_write_data(key_write_data), .key_read_data(key_read_data),
        .captures(captures), .restores(restores), .counts(counts), .swept(swept), .differs(differs),
        .index(index), .in_number(in_number), .stores(stores), .data(data),
        .adopts(adopts), .repairs(repairs), .staged(staged)
    );

    journal_trigger #(.CLK_HZ(CLK_HZ)) trigger (
        .clk(clk), .rst(rst), .key_write(key_write), .key_restart(active),
        .captured(captures && swept), .millisecond(millisecond), .written(written), .due(due)
    );

    journal_watchdog watchdog (
        .clk(clk), .rst(rst), .millisecond(millisecond), .rests(rests), .ready(ready),
        .fault(fault), .may_retry(may_retry)
    );

    journal_control #(.SLOT_BITS(SLOT_BITS)) control (
        .clk(clk), .rst(rst), .millisecond(millisecond), .due(due),
        .ready(ready), .changed(changed), .rests(rests), .may_retry(may_retry),
        .wakes(wakes), .identifies(identifies), .by_status(by_status), .odd_code(odd_code),
        .reads(reads), .programs(programs), .erases(erases), .flash_slot(slot),
        .at_trailer(at_trailer), .finished(finished), .answered(answered),
        .seals(seals), .found(found), .good(good), .newer(newer), .same(same), .ours(ours),
        .torn(torn), .unsealed(unsealed), .exact(exact), .steady(steady),
        .captures(captures), .restores(restores), .counts(counts), .adopts(adopts),
        .repairs(repairs), .swept(swept), .differs(differs)
    );

    journal_record record (
        .clk(clk), .programs(programs), .at_trailer(at_trailer), .seals(seals), .found(found),
        .starting(starting), .index(index), .bit_done(bit_done), .sent_bit(sent_bit),
        .read_bit(data[0]), .staged(staged), .send(send), .last(last),
        .in_number(in_number), .in_seal(in_seal),
        .good(good), .newer(newer), .same(same), .ours(ours), .torn(torn), .unsealed(unsealed),
        .exact(exact), .steady(steady)
    );

    journal_flash flash (
        .clk(clk), .rst(rst),
        .wakes(wakes), .identifies(identifies), .by_status(by_status), .odd_code(odd_code),
        .reads(reads), .programs(programs), .erases(erases), .slot(slot), .at_trailer(at_trailer),
        .finished(finished), .answered(answered),
        .starting(starting), .index(index), .last(last), .send(send), .bit_done(bit_done),
        .sent_bit(sent_bit), .byte_done(byte_done), .data(data),
        .flash_cs_n(flash_cs_n), .flash_sck(flash_sck), .flash_mosi(flash_mosi),
        .flash_miso(flash_miso)
    );
endmodule

`default_nettype wire
