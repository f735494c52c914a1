// Compares the RAM with memory_spec at one `place`, which is an offset within each of the four banks.
// They may differ only by the writes that the key has still to make: see owed_writes.
module memory_claims (
    input wire        started,
    input wire        has_contents,      // the RAM's initial value is CONTENTS
    input wire [5:0]  place,
    input wire [63:0] words,             // ram_words
    input wire [31:0] bytes,             // memory_spec
    input wire [8:0]  age,               // link_events
    input wire [1:0]  owed, owed_bank,   // owed_writes
    input wire [5:0]  owed_from, owed_to,
    input wire [7:0]  owed_value, carried,
    input wire [2:1]  fetched,
    input wire [7:0]  read_data          // the design
);
    `include "key_codes.svh"
    `include "key/owed.svh"

    wire [31:0] ram = words[63:32];
    wire [7:0]  source = ram[8 * SCRATCHPAD +: 8];
    wire        moving = owed == MOVE || owed == ERASE;
    wire        owed_here = owed != NOTHING && place >= owed_from && place <= owed_to;

    // The RAM as it will be after the pending writes.
    reg [31:0] paid;
    always @* begin
        paid = ram;
        for (integer bank = 0; bank < 4; bank++)
            if (owed_here && bank == owed_bank && !(owed == ERASE && place == owed_from))
                paid[8 * bank +: 8] = moving ? source : owed_value;
        if (owed_here && moving) paid[8 * SCRATCHPAD +: 8] = 8'h00;
    end

    always @* begin
        starts_with_the_contents: assert (has_contents);
        if (started && age >= 260) memory_is_right: assert (ram == bytes);

        // Invariants.
        if (started) right_once_paid: assert (paid == bytes);
        if (owed != NOTHING) owed_makes_sense: assert (started && owed_from <= owed_to &&
            (!moving || (owed_bank != SCRATCHPAD && owed_value == 0)));
        if (fetched) fetches_to_move: assert (owed == MOVE);
        if (place == owed_from) carries_the_source:
            assert ((!fetched[1] || read_data == source) && (!fetched[2] || carried == source));
        if (place >= 'h10) patterns_stay: assert (words[23:0] == {decoy_pattern({2'd2, place}),
            decoy_pattern({2'd1, place}), decoy_pattern({2'd0, place})});
        codes_stay: assert (words[31:24] == selector_byte(place[5:3], place[2:0]) &&
                            (place >= 8 || words[23:16] == selector_byte(WHOLE, place[2:0])));
    end
endmodule
