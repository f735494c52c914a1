// On the SPI pins, every command is one of seven, and each program or erase has its address in the
// journal. Nothing is assumed of the flash, the line or rst.
module flash_proof #(
    parameter integer SLOT_BITS = 11
) (
    input wire        clk,
    input wire        rst,
    input wire [55:0] rom_id,
    input wire        dq_in,
    input wire        flash_miso
);
    localparam [7:0] PAGE_PROGRAM = 8'h02, SECTOR_ERASE = 8'h20, READ = 8'h03, READ_STATUS = 8'h05,
                     WRITE_ENABLE = 8'h06, READ_ID = 8'h9F, WAKE = 8'hAB;
    localparam [23:0] JOURNAL_START = 24'h100000, JOURNAL_BYTES = 512 << SLOT_BITS;

    wire [15:0] page;
    wire [7:0]  opcode, data;
    wire [2:0]  state, part, bit_index;
    wire        flash_cs_n, flash_sck, flash_mosi, request, has_address, done;

    iz1991_stored #(.SLOT_BITS(SLOT_BITS)) key (
        .clk, .rst, .rom_id, .dq_in, .flash_cs_n, .flash_sck, .flash_mosi, .flash_miso,
        .\flash.spi.request (request), .\flash.spi.opcode (opcode), .\flash.spi.page (page),
        .\flash.spi.has_address (has_address), .\flash.spi.done (done), .\flash.spi.data (data),
        .\flash.spi.state (state), .\flash.spi.part (part), .\flash.spi.bit_index (bit_index)
    );

    // What the flash hears: a bit on each rising clock edge while it is selected.
    reg [31:0] heard = 0;  // opcode and address, the first bit on the left
    reg [31:0] known = 0;  // a one for each of those bits that has come
    reg        old_cs_n = 1, old_sck = 0, old_mosi = 0;

    wire rises = flash_sck && !old_sck;

    always @(posedge clk) begin
        {old_cs_n, old_sck, old_mosi} <= {flash_cs_n, flash_sck, flash_mosi};
        if (rises) begin
            known <= {1'b1, known[31:1]};
            heard <= (heard & known) | ({32{flash_mosi}} & ~known);
        end
        if (flash_cs_n) known <= 0;
    end

    wire [7:0] command = heard[31:24];
    wire       changes = command == PAGE_PROGRAM || command == SECTOR_ERASE;
    wire       harmless = command == READ || command == READ_STATUS || command == WRITE_ENABLE ||
                          command == READ_ID || command == WAKE;

    always @* begin
        // So that the flash hears what the monitor hears.
        pins_are_steady: assert (!rises || (flash_mosi == old_mosi && !flash_cs_n && !old_cs_n));

        if (known[24]) begin
            known_command: assert (changes || harmless);
            inside_journal: assert (!changes ||
                ((heard[23:0] ^ JOURNAL_START) & known[23:0] & ~(JOURNAL_BYTES - 1)) == 0);
        end
    end

    // Invariants. The names are journal_spi's.
    localparam [2:0] IDLE = 0, LOAD = 1, SHIFT = 2, NEXT = 3, FETCH = 4, OPCODE = 0, DATA = 4;

    wire [31:0] meant = {opcode, page, 8'h00};
    wire [31:0] matters = has_address ? 32'hFFFF_FFFF : 32'hFF00_0000;
    wire [5:0]  bits_sent = {part + (state == NEXT), bit_index};
    wire [7:0]  byte_meant = meant >> {~part[1:0], 3'd0};
    wire        opening = state == LOAD && part == OPCODE;

    always @* begin
        in_range: assert (state <= FETCH && (state == SHIFT || (!flash_sck && bit_index == 0)));
        select_follows_state: assert (flash_cs_n == (state == IDLE || opening));
        clock_alternates: assert (!(flash_sck && old_sck));

        if (state != IDLE) begin
            request_held: assert (request && !done);
            part_fits: assert ((part == OPCODE && state != FETCH) || part == DATA ||
                               (has_address && part != OPCODE && part < DATA));
            heard_as_meant: assert (((heard ^ meant) & known & matters) == 0);
            same_count: assert (part == DATA ? (known & matters) == matters
                                             : known == ~(32'hFFFF_FFFF >> bits_sent));
            if (state == SHIFT && part != DATA)
                rest_of_byte: assert (data >> bit_index == (byte_meant & 8'hFF >> bit_index));
        end
    end
endmodule
