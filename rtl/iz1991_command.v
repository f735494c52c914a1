// SPDX-License-Identifier: MIT
// The command/complement checker. A memory command starts with three bytes: the function's code,
// an address, and the complement of that address. The command is valid if the function is known,
// the address suits it and the complement is right. Only then is `in_complement` still set at the
// third byte's `field_done`.
`default_nettype none

module iz1991_command (
    input  wire       clk,
    input  wire       ce,
    input  wire       init,
    input  wire       restart,
    input  wire       bit_done,
    input  wire       bit_value,
    input  wire [7:0] data,
    input  wire       field_done,

    input  wire       in_function,
    output reg        in_address,
    output reg        in_complement,

    // The decoded function.
    output reg        on_scratchpad,  // Read or Write Scratchpad
    output reg        writes,         // all but the two reads
    output reg        copies,
    output reg        sets_password
);
    localparam [7:0] WRITE_SCRATCHPAD = 8'h96, READ_SCRATCHPAD = 8'h69, COPY_SCRATCHPAD = 8'h3C,
                     WRITE_SUBKEY = 8'h99, READ_SUBKEY = 8'h66, WRITE_PASSWORD = 8'h5A;

    wire known_function = data == WRITE_SCRATCHPAD || data == READ_SCRATCHPAD ||
                          data == COPY_SCRATCHPAD || data == WRITE_SUBKEY ||
                          data == READ_SUBKEY || data == WRITE_PASSWORD;

    wire right_bank = on_scratchpad == (data[7:6] == 2'd3);
    wire right_start = copies || sets_password ? data[5:0] == 6'h00
                                               : on_scratchpad || data[5:4] != 2'd0;

    initial {in_address, in_complement, on_scratchpad, writes, copies, sets_password} = 0;
    always @(posedge clk) if (ce) begin
        // `known_function` rejects other codes, so these few bits only have to tell the six apart.
        if (in_function) begin
            on_scratchpad <= data[4] == data[2] && data[3] != data[2];
            writes <= data[4];
            copies <= data[4] && data[5];
            sets_password <= data[4] && data[6];
        end

        // The address shifts out of `data` while its complement shifts in. So each bit that
        // arrives must differ from data[0].
        if (restart) {in_address, in_complement} <= 2'b00;
        else if (field_done) begin
            in_address <= in_function && known_function;
            in_complement <= in_address && right_bank && right_start;
        end else if (bit_done && bit_value == data[0]) in_complement <= 1'b0;

        if (init) {in_address, in_complement, on_scratchpad, writes, copies, sets_password} <= 0;
    end
endmodule

`default_nettype wire
