// key_spec changes its memory at once, but the key writes a byte at a time. This module tracks the
// pending writes, which the key "owes". The key must make exactly those, in order, before the link's
// next event.
module owed_writes (
    input  wire       clk,
    input  wire [8:0] age,                                     // link_events
    input  wire       stores, wipes, copies,                   // key_spec
    input  wire [7:0] at, received,
    input  wire [8:0] ruled_out,
    input  wire       ram_write,                               // the design
    input  wire [8:0] ram_address,
    input  wire [7:0] write_data, read_data,

    output reg  [1:0] owed,
    output reg  [1:0] owed_bank,
    output reg  [5:0] owed_from, owed_to,
    output reg  [7:0] owed_value,
    output reg  [2:1] fetched,  // bit n: the scratchpad was read at `owed_from` n cycles ago
    output reg  [7:0] carried   // what that gave, with bit 2
);
    `include "key_codes.svh"
    `include "key/owed.svh"

    reg [2:0] block;
    always @* begin
        block = 0;
        for (integer i = 1; i < WHOLE; i++) if (!ruled_out[i]) block = i;
    end
    wire [3:0] selector = ruled_out[WHOLE] ? block : WHOLE;
    wire       changes = stores || wipes || copies;
    wire [8:0] source = {1'b1, SCRATCHPAD, owed_from};

    initial {owed, fetched} = {NOTHING, 2'b00};
    always @(posedge clk) begin
        fetched <= ram_write || owed != MOVE ? 0 : {fetched[1], ram_address == source};
        carried <= read_data;

        if (ram_write && owed == MOVE) owed <= ERASE;
        else if (ram_write && owed_from == owed_to) owed <= NOTHING;
        else if (ram_write) {owed, owed_from} <= {owed == ERASE ? MOVE : FILL, owed_from + 6'd1};

        if (changes) {owed, owed_bank} <= {copies ? MOVE : FILL, at[7:6]};
        if (changes) owed_value <= stores ? received : 8'h00;
        if (stores) {owed_from, owed_to} <= {at[5:0], at[5:0]};
        else if (wipes || (copies && selector == WHOLE)) {owed_from, owed_to} <= {6'h00, 6'h3F};
        else if (copies) {owed_from, owed_to} <= {block, 3'd0, block, 3'd7};
    end

    wire [8:0] due_address = owed == ERASE ? source : {1'b1, owed_bank, owed_from};
    wire [7:0] due_value = owed == MOVE ? carried : owed_value;

    always @* begin
        if (ram_write) writes_only_what_it_owes: assert (owed != NOTHING &&
            (owed != MOVE || fetched[2]) && ram_address == due_address && write_data == due_value);
        if (changes || age >= 259) pays_in_time: assert (owed == NOTHING);
        if (copies) one_selector: assert (~ruled_out == 9'd1 << selector && at[7:6] != SCRATCHPAD);
    end
endmodule
