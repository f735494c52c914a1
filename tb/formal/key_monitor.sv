// Follows a transaction as the datasheet describes it, from the bits on the line, the ROM ID and
// the stored IDs and passwords alone. It collects each offer and compares all 64 bits at once.
module key_monitor (
    input  wire          clk,
    input  wire          restart,
    input  wire          bit_done,
    input  wire          bit_value,
    input  wire [55:0]   rom_id,
    input  wire [383:0]  credentials,  // see ram_contract

    output reg  [3:0]    field,
    output reg           granted,     // this transaction's offer matched
    output reg  [31:0]   may_change,  // each block of 8 bytes that this transaction may write

    output reg  [5:0]    count,  // bits of this field so far
    output reg  [63:0]   heard,  // those bits, the first in bit 0
    output reg  [7:0]    rom_command,
    output reg  [1:0]    search_slot,
    output reg  [7:0]    crc,
    output reg  [7:0]    command,
    output reg  [7:0]    address,
    output reg  [3:0]    selector,
    output wire          valid_address,
    output reg  [63:0]   wanted  // the stored password, or the ID for Write Password
);
    `include "tb/formal/protocol.svh"

    initial {field, granted} = {SILENT, 1'b0};
    initial {count, heard, rom_command, search_slot, crc, command, address, selector} = 0;

    wire [1:0] bank = address[7:6];
    wire       on_scratchpad = command == READ_SCRATCHPAD || command == WRITE_SCRATCHPAD;
    wire       on_data = command == READ_SUBKEY || command == WRITE_SUBKEY;
    wire       code_bit = count < 56 ? rom_id[count] : crc[0];

    assign valid_address = on_scratchpad ? bank == SCRATCHPAD :
                           bank != SCRATCHPAD && (on_data ? address[5:0] >= 16 : address[5:0] == 0);

    reg [63:0] bits;  // `heard`, with the present bit
    integer i;

    always @* begin
        for (i = 0; i < 64; i = i + 1) bits[i] = i == count ? bit_value : heard[i];

        wanted = 0;
        for (i = 0; i < 3; i = i + 1)
            if (bank == i) wanted = command == WRITE_PASSWORD ? credentials[128 * i +: 64]
                                                              : credentials[128 * i + 64 +: 64];

        for (i = 0; i < 32; i = i + 1)
            case (field == DATA || field == FINISHED ? command : 8'h00)
                WRITE_SCRATCHPAD: may_change[i] = i / 8 == SCRATCHPAD;
                WRITE_SUBKEY:     may_change[i] = granted && i / 8 == bank && i % 8 >= 2;
                WRITE_PASSWORD:   may_change[i] = granted && i / 8 == bank;
                COPY_SCRATCHPAD:  may_change[i] = granted &&
                                                  (i / 8 == bank || i / 8 == SCRATCHPAD) &&
                                                  (selector == i % 8 || selector == WHOLE_SUBKEY);
                default:          may_change[i] = 0;
            endcase
    end

    always @(posedge clk)
        if (restart) {field, count, granted} <= {ROM_COMMAND, 6'd0, 1'b0};
        else if (bit_done) begin
            heard <= bits;
            count <= count + 1;
            case (field)
                ROM_COMMAND: if (count == 7) begin
                    {rom_command, count, search_slot, crc} <= {bits[7:0], 16'd0};
                    case (bits[7:0])
                        READ_ROM, MATCH_ROM, SEARCH_ROM: field <= ROM_CODE;
                        SKIP_ROM: field <= FUNCTION;
                        default: field <= SILENT;
                    endcase
                end
                ROM_CODE: if (rom_command == SEARCH_ROM && search_slot < 2) begin
                    search_slot <= search_slot + 1;
                    count <= count;
                end else begin
                    search_slot <= 0;
                    crc <= (crc >> 1) ^ (crc[0] != code_bit ? 8'b1000_1100 : 8'd0);
                    if (rom_command != READ_ROM && bit_value != code_bit) field <= SILENT;
                    else if (count == 63) field <= FUNCTION;
                end
                FUNCTION: if (count == 7) begin
                    {command, count} <= {bits[7:0], 6'd0};
                    case (bits[7:0])
                        WRITE_SCRATCHPAD, READ_SCRATCHPAD, COPY_SCRATCHPAD,
                        WRITE_SUBKEY, READ_SUBKEY, WRITE_PASSWORD: field <= ADDRESS;
                        default: field <= SILENT;
                    endcase
                end
                ADDRESS: if (count == 7) {field, address, count} <= {COMPLEMENT, bits[7:0], 6'd0};
                COMPLEMENT: if (!valid_address || bit_value == address[count[2:0]]) field <= SILENT;
                else if (count == 7) begin
                    count <= 0;
                    field <= on_scratchpad ? DATA : command == COPY_SCRATCHPAD ? SELECTOR : ID;
                end
                ID: if (count == 63) field <= OFFER;
                SELECTOR: if (count == 63) begin
                    field <= SILENT;
                    for (i = 0; i <= WHOLE_SUBKEY; i = i + 1)
                        if (bits == selector_code(i)) {field, selector} <= {OFFER, i[3:0]};
                end
                OFFER: if (count == 63) begin
                    granted <= bits == wanted;
                    if (command == READ_SUBKEY) field <= DATA;  // real data or the decoy
                    else if (bits != wanted) field <= SILENT;
                    else field <= command == COPY_SCRATCHPAD ? FINISHED : DATA;
                end
                DATA: if (count == 7) begin
                    count <= 0;
                    if (address[5:0] == (command == WRITE_PASSWORD ? 15 : 63)) field <= FINISHED;
                    else address <= address + 1;
                end
                default: field <= SILENT;
            endcase
        end
endmodule
