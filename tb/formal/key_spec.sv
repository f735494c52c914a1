// What a DS1991 does, slot by slot, to be read beside the datasheet. The proofs show that the key
// does just this. Where the datasheet is silent, it follows the rulings in docs/iz1991.md.
module key_spec (
    input  wire        clk,
    input  wire [55:0] rom_id,
    input  wire        reset,       // a presence pulse ends
    input  wire        slot_ends,   // and its low was no reset
    input  wire        line_bit,    // what that slot carried
    output wire        sends_zero,  // in the next slot

    // The memory: see memory_spec, below.
    output wire [7:0]  at,      // {bank, place}
    output wire        decoy,
    input  wire [7:0]  stored,  // the byte at `at`; with `decoy`, decoy_pattern(at)
    output wire [7:0]  received,
    output wire        accepted, stores, wipes, copies,

    // The state. A reset clears all of it.
    output reg  [3:0]  field,
    output reg  [5:0]  count,        // of the field's bits so far
    output reg  [7:0]  heard,        // the last eight
    output reg  [1:0]  search_slot,  // 0: send the bit, 1: its complement, 2: listen
    output reg  [7:0]  rom_command, rom_crc, command, address, offer_crc,
    output reg  [8:0]  ruled_out,    // each selector that differs from the one offered
    output reg         wrong         // the offered password or ID differs from the stored one
);
    `include "key_codes.svh"

    function automatic [7:0] crc8(input [7:0] crc, input next);  // x^8 + x^5 + x^4 + 1
        crc8 = (crc >> 1) ^ (crc[0] ^ next ? 8'b1000_1100 : 8'd0);
    endfunction

    function automatic suits(input [7:0] command, input [1:0] bank, input [5:0] start);
        case (command)
            WRITE_SCRATCHPAD, READ_SCRATCHPAD: suits = bank == SCRATCHPAD;
            WRITE_SUBKEY, READ_SUBKEY:         suits = bank != SCRATCHPAD && start >= 'h10;
            default:                           suits = bank != SCRATCHPAD && start == 0;
        endcase
    endfunction

    // What the key sends. A subkey holds its ID at 00h, its password at 08h and data from 10h.
    wire reads = command == READ_SCRATCHPAD || command == READ_SUBKEY;
    wire offers_password = field == OFFER && command != WRITE_PASSWORD;
    wire searches = field == ROM_CODE && rom_command == SEARCH_ROM && search_slot < 2;
    wire code_bit = count < 56 ? rom_id[count] : rom_crc[0];
    wire [7:0] to_send = decoy ? stored ^ offer_crc : stored;

    assign at = field == DATA ? address : {address[7:6], 2'd0, offers_password, count[5:3]};
    assign decoy = field == DATA && wrong;
    assign sends_zero = searches ? code_bit == search_slot[0] :
                        field == ROM_CODE ? rom_command == READ_ROM && !code_bit :
                        field == ID || (field == DATA && reads) ? !to_send[count[2:0]] : 0;

    // What changes the memory.
    wire byte_ends = slot_ends && count[2:0] == 7;

    assign received = {line_bit, heard[7:1]};
    assign accepted = byte_ends && field == OFFER && count == 63 && !wrong && received == stored;
    assign stores = byte_ends && field == DATA && !reads;
    assign wipes = accepted && command == WRITE_PASSWORD;
    assign copies = accepted && command == COPY_SCRATCHPAD;

    // What each slot does to the state. `differs` marks each selector that this byte rules out.
    reg [8:0] differs;
    always @*
        for (integer i = 0; i <= WHOLE; i++) differs[i] = received != selector_byte(i, count[5:3]);

    task go(input [3:0] next);
        {field, count} <= {next, 6'd0};
    endtask

    initial field = SILENT;
    always @(posedge clk)
        if (reset) begin
            go(ROM_COMMAND);
            {heard, search_slot, rom_command, rom_crc} <= 0;
            {command, address, offer_crc, ruled_out, wrong} <= 0;
        end else if (slot_ends && searches) search_slot <= search_slot + 1;
        else if (slot_ends) begin
            {count, heard, search_slot} <= {count + 6'd1, received, 2'd0};
            case (field)
                ROM_COMMAND: if (byte_ends) begin
                    rom_command <= received;
                    case (received)
                        READ_ROM, MATCH_ROM, SEARCH_ROM: go(ROM_CODE);
                        SKIP_ROM: go(FUNCTION);
                        default: go(SILENT);
                    endcase
                end
                ROM_CODE: begin
                    rom_crc <= crc8(rom_crc, code_bit);
                    if (rom_command != READ_ROM && line_bit != code_bit) go(SILENT);
                    else if (count == 63) go(FUNCTION);
                end
                FUNCTION: if (byte_ends) begin
                    command <= received;
                    case (received)
                        WRITE_SCRATCHPAD, READ_SCRATCHPAD, COPY_SCRATCHPAD,
                        WRITE_SUBKEY, READ_SUBKEY, WRITE_PASSWORD: go(ADDRESS);
                        default: go(SILENT);
                    endcase
                end
                ADDRESS: if (byte_ends) begin
                    address <= received;
                    go(suits(command, received[7:6], received[5:0]) ? COMPLEMENT : SILENT);
                end
                COMPLEMENT: if (byte_ends) begin
                    if (received != ~address) go(SILENT);
                    else if (address[7:6] == SCRATCHPAD) go(DATA);
                    else go(command == COPY_SCRATCHPAD ? SELECTOR : ID);
                end
                ID: if (count == 63) go(OFFER);
                SELECTOR: if (byte_ends) begin
                    ruled_out <= ruled_out | differs;
                    if (count == 63) go(&(ruled_out | differs) ? SILENT : OFFER);
                end
                OFFER: begin
                    offer_crc <= crc8(offer_crc, line_bit);
                    if (byte_ends && received != stored) wrong <= 1;
                    if (count == 63) go(copies ? FINISHED : accepted || reads ? DATA : SILENT);
                end
                DATA: if (byte_ends) begin
                    if (address[5:0] == (command == WRITE_PASSWORD ? 'h0F : 'h3F)) go(FINISHED);
                    else address <= address + 1;
                end
                default: go(SILENT);
            endcase
        end
endmodule

// The memory is four banks of 64 bytes: three subkeys and the scratchpad. A `place` is an offset
// within a bank. No command moves a byte to another place, so this module describes one place, and
// the whole memory is 64 of them. Each change happens at once.
module memory_spec (
    input  wire        clk,
    input  wire [5:0]  place,
    input  wire        started,  // until then, take `first_bytes`
    input  wire [31:0] first_bytes,
    output reg  [31:0] bytes,    // bank 0 in bits 7:0, and so on

    input  wire [7:0]  at, received,
    input  wire        stores, wipes, copies,
    input  wire [8:0]  ruled_out
);
    `include "key_codes.svh"

    wire selected = !ruled_out[WHOLE] || !ruled_out[place[5:3]];

    always @(posedge clk)
        for (integer bank = 0; bank < 4; bank++)
            if (!started) bytes[8 * bank +: 8] <= first_bytes[8 * bank +: 8];
            else if (bank == at[7:6]) begin
                if (stores && place == at[5:0]) bytes[8 * bank +: 8] <= received;
                if (wipes) bytes[8 * bank +: 8] <= 8'h00;
                if (copies && selected) bytes[8 * bank +: 8] <= bytes[8 * SCRATCHPAD +: 8];
            end else if (bank == SCRATCHPAD && copies && selected) bytes[8 * bank +: 8] <= 8'h00;
endmodule
