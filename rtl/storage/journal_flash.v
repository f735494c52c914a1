// SPDX-License-Identifier: MIT
// The flash's operations on one slot of the journal. Hold one request until `finished`.
// A program or erase is a write enable, the command, and status reads until the flash is not busy.
//
// The top bits of every address are constant, so nothing outside the second megabyte can change.
`default_nettype none

module journal_flash (
    input  wire        clk,
    input  wire        rst,

    input  wire        wakes,
    input  wire        identifies,
    input  wire        by_status,   // identify it by its status, not by its manufacturer ID
    input  wire        odd_code,    // the parity that the ID must have
    input  wire        reads,
    input  wire        programs,
    input  wire        erases,
    input  wire [10:0] slot,
    input  wire        at_trailer,  // start at the record's trailer, not at its memory
    output wire        finished,
    output wire        answered,    // with `finished`: it is identified, or an erase was seen to run

    // The data of a read or program: see journal_spi.
    output wire        starting,
    output wire [8:0]  index,
    input  wire        last,
    input  wire [7:0]  send,
    output wire        bit_done,
    output wire        sent_bit,
    output wire        byte_done,
    output wire [7:0]  data,

    output wire        flash_cs_n,
    output wire        flash_sck,
    output wire        flash_mosi,
    input  wire        flash_miso
);
    localparam [7:0] PAGE_PROGRAM = 8'h02, READ = 8'h03, READ_STATUS = 8'h05, WRITE_ENABLE = 8'h06,
                     SECTOR_ERASE = 8'h20, READ_ID = 8'h9F, WAKE = 8'hAB;
    localparam [3:0] JOURNAL_MEGABYTE = 4'd1;

    reg enabled;  // the write enable has been sent
    reg polling;
    reg was_busy;
    reg has_one, has_zero, odd;  // of the data bits that this command has read

    wire done, any_start, any_bit, any_byte;
    wire changes = programs || erases;
    wire enabling = changes && !enabled;
    wire in_command = !enabling && !polling;
    wire on_record = in_command && (reads || programs);
    wire reads_status = polling || (identifies && by_status);

    wire [7:0] opcode = enabling ? WRITE_ENABLE : reads_status ? READ_STATUS : reads ? READ :
                        programs ? PAGE_PROGRAM : erases ? SECTOR_ERASE : wakes ? WAKE : READ_ID;

    journal_spi spi (
        .clk(clk), .rst(rst),
        .request(wakes || identifies || reads || changes), .opcode(opcode),
        .has_address(in_command && (reads || changes)), .page({JOURNAL_MEGABYTE, slot, at_trailer}),
        .has_data(on_record || polling || identifies), .starting(any_start), .done(done),
        .index(index), .last(!on_record || last), .send(send),
        .bit_done(any_bit), .sent_bit(sent_bit), .byte_done(any_byte), .data(data),
        .flash_cs_n(flash_cs_n), .flash_sck(flash_sck), .flash_mosi(flash_mosi),
        .flash_miso(flash_miso)
    );

    // A line that is open or stuck reads as FFh or 00h. No manufacturer has either ID. A busy flash
    // never has the status FFh, so that ends the polling, as a failure.
    wire free = !data[0];
    wire is_code = has_one && has_zero && odd == odd_code;

    assign finished = done && (polling ? free || !has_zero : !changes);
    assign answered = polling ? was_busy && free : by_status ? free : is_code;
    assign starting = any_start && on_record;
    assign bit_done = any_bit && on_record;
    assign byte_done = any_byte && on_record;

    initial {enabled, polling, was_busy, has_one, has_zero, odd} = 0;
    always @(posedge clk) begin
        if (rst || finished) {enabled, polling, was_busy} <= 3'b000;
        else if (done) {enabled, polling, was_busy} <= {1'b1, enabled, polling};

        has_one <= !done && (has_one || (any_bit && data[0]));
        has_zero <= !done && (has_zero || (any_bit && !data[0]));
        odd <= !done && (odd ^ (any_bit && data[0]));
    end
endmodule

`default_nettype wire
