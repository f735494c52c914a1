// What the key would send if a slot started in this cycle. For four cycles after a byte the key has
// not yet fetched the next one. Only a master that breaks the datasheet's timing can start a slot
// then, and it learns no secret by that, because the answer still follows from key_spec's state.
module early_answer (
    input  wire        clk,
    input  wire [55:0] rom_id,
    input  wire        reset, slot_ends, sends_zero, decoy,
    input  wire [3:0]  field,
    input  wire [5:0]  count,
    input  wire [1:0]  search_slot,
    input  wire [7:0]  rom_command, command, heard, received, offer_crc,
    output reg  [4:1]  late,       // bit n: a byte ended n cycles ago
    output reg         lingering,  // the answer for the first two of them
    output wire        answer,
    input  wire        send_zero   // the design's
);
    `include "key_codes.svh"

    wire reads = command == READ_SCRATCHPAD || command == READ_SUBKEY;
    wire talks = field == ID || (field == DATA && reads);
    wire searches = field == ROM_CODE && rom_command == SEARCH_ROM && search_slot < 2;
    wire ended = field == SILENT || field == FINISHED;
    wire mask = decoy && offer_crc[0];
    wire first_bit = count < 56 && rom_id[{count[5:3], 3'd0}];

    initial late = 0;
    always @(posedge clk) begin
        late <= reset ? 0 : {late[3:1], slot_ends && count[2:0] == 7 && !searches && !ended};
        if (slot_ends)
            lingering <= field == ROM_CODE ? rom_command != MATCH_ROM && !first_bit
                                           : talks && received[0] == mask;
    end

    assign answer = field == SILENT ? 0 :
                    late[2:1] ? lingering : late[4:3] && talks ? heard[0] == mask : sends_zero;

    always @* answers_as_specified: assert (send_zero == answer);
endmodule
