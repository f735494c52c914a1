// SPDX-License-Identifier: MIT
// The six memory functions. Each is a sequence of fields, with one state for each field:
//
//   Read, Write Scratchpad                                           TRANSFER
//   Read, Write Subkey      SEND_ID    OFFER (password)              TRANSFER
//   Write Password          SEND_ID    OFFER (ID)         SWEEP      TRANSFER (16 bytes)
//   Copy Scratchpad         SELECTOR   OFFER (password)   SWEEP
//
// In OFFER the master sends a password or an ID. A wrong one does not change the sequence. It sets
// `wrong`, which blocks every write and redirects every read to the decoy pattern in the RAM.
//
// Each byte takes up to four cycles: byte_done (compare or store it), advance, fetch and load.
//
// A SWEEP copies or erases memory. It repeats those cycles by itself, with no bits from the line.
// A copy takes all four for each byte, and erases the scratchpad's byte on `advance`. Write
// Password must finish erasing before the master's next bit, so it takes only three.
`default_nettype none

module iz1991_functions (
    input  wire       clk,
    input  wire       ce,
    input  wire       init,
    input  wire       restart,

    // The command: see iz1991_command.
    input  wire       in_address,
    input  wire       in_complement,
    input  wire       on_scratchpad,
    input  wire       writes,
    input  wire       copies,
    input  wire       sets_password,

    // The byte register: see onewire_byte.
    input  wire [7:0] data,
    input  wire [2:0] byte_index,
    input  wire       byte_done,
    input  wire       advance,
    input  wire       field_done,
    output reg        load,
    output wire       clear,  // zero `data`: a sweep writes zeros, except the bytes that it copies
    output wire       again,  // start a sweep's next byte, or compare with the next selector code
    output wire       hold,   // stay on this byte: it may match the next selector code
    output wire       seek,   // the data starts: go to the command's address
    output wire [2:0] seek_index,

    output wire [8:0] ram_address,
    output wire       ram_write,
    input  wire [7:0] ram_data,
    output wire       wrong,  // the password, the ID or the selector did not match

    // These two and the three `in_` registers below are the state. It is one-hot, or all zeros
    // while no function is running.
    output reg        in_send_id,
    output reg        in_transfer
);
    reg in_selector, in_offer, in_sweep;
    reg fetch;
    reg retry;  // the RAM is reading the next selector code

    wire       differs, whole, next_code_fits;
    wire [1:0] bank;
    wire [2:0] block;

    wire may_retry = in_selector && next_code_fits;
    wire sweeps = copies || sets_password;
    wire last_block = block == 3'd7;
    wire copying = in_sweep && copies;

    iz1991_password password (
        .clk(clk), .ce(ce), .init(init), .restart(restart),
        .offered(data), .stored(ram_data), .differs(differs),
        .judge(byte_done && (in_offer || (in_selector && !next_code_fits))), .wrong(wrong)
    );

    iz1991_selector selector (
        .clk(clk), .ce(ce), .init(init),
        .take_address(in_address), .data(data), .byte_index(byte_index),
        .next_block((byte_done && hold) || (field_done && (in_sweep || in_transfer))),
        .bank(bank), .block(block), .start_index(seek_index), .whole(whole),
        .next_code_fits(next_code_fits)
    );

    assign hold = may_retry && differs;
    assign again = retry || (in_sweep && (copies ? load : fetch));
    assign clear = in_sweep && !load;
    assign seek = field_done && (in_offer || (in_complement && on_scratchpad));

    // The address is {1 for memory or 0 for constants, bank, block, byte}. In memory, bank 3 is the
    // scratchpad, and a subkey has its ID in block 0 and its password in block 1. Among the
    // constants, bank 3 holds the blocks' selector codes, and bank 2 the whole subkey's code.
    wire last_bank = in_selector || (copying && !byte_done);
    assign ram_address[8] = !in_selector && !wrong;
    assign ram_address[7:6] = last_bank ? {1'b1, !(in_selector && whole)} : bank;
    assign ram_address[5:3] = in_send_id || in_offer ? {2'd0, in_offer && !sets_password} : block;
    assign ram_address[2:0] = byte_index;
    assign ram_write = !wrong &&
        ((byte_done && writes && (in_sweep || in_transfer)) || (advance && copying));

    initial {load, in_send_id, in_transfer, in_selector, in_offer, in_sweep, fetch, retry} = 0;
    always @(posedge clk) if (ce) begin
        retry <= byte_done && hold;
        fetch <= advance;
        load <= fetch && (in_send_id || in_sweep || in_transfer);

        if (restart) {in_send_id, in_selector, in_offer, in_sweep, in_transfer} <= 5'd0;
        else if (field_done) begin
            in_send_id <= in_complement && !on_scratchpad && !copies;
            in_selector <= in_complement && copies;
            in_offer <= in_send_id || in_selector;
            in_sweep <= (in_offer && sweeps) ||
                        (in_sweep && !last_block && (whole || sets_password));
            // A transfer ends with block 7, but Write Password's ends with block 1, the password.
            in_transfer <= (in_complement && on_scratchpad) || (in_offer && !sweeps) ||
                           (in_sweep && last_block && sets_password) ||
                           (in_transfer && !(sets_password ? block[0] : last_block));
        end

        if (init)
            {load, in_send_id, in_transfer, in_selector, in_offer, in_sweep, fetch, retry} <= 0;
    end
endmodule

`default_nettype wire
