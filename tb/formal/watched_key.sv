// The shipped iz1991, cut at its link and its RAM's output, with a key_monitor beside it. Most
// assertions here are invariants that make induction work: they tie the key to the monitor.
// They are stated at checkpoints, which come at least every five cycles; the solver fills the gaps.
module watched_key #(
    parameter [2047:0] CONTENTS = {2048{1'bx}}  // x: any
) (
    input  wire          clk,
    input  wire          rst,
    input  wire [55:0]   rom_id,
    input  wire          dq_in,

    // The link's outputs.
    input  wire          link_pull,
    input  wire          restart,
    input  wire          bit_done,
    input  wire          bit_value,
    output wire          send_zero,

    output wire [8:0]    ram_address,
    output wire          ram_write,
    output wire [7:0]    write_data,
    output wire [7:0]    read_data,
    output wire [383:0]  credentials,  // see ram_contract

    // See key_monitor and event_spacing.
    output wire [3:0]    field,
    output wire          granted,
    output wire [31:0]   may_change,
    output wire [7:0]    command,
    output wire [7:0]    address,
    output wire [8:0]    age,

    output wire          idle,  // the key has finished with the last event

    // For the invariants of secrecy_proof.
    output wire [7:0]    data,
    output wire          wrong,
    output wire          in_offer,
    output wire          in_sweep,
    output wire          sweeping,
    output wire [5:0]    place,
    output wire [157:0]  other_registers
);
    `include "tb/formal/protocol.svh"

    wire [7:0] key_crc;
    wire [2:0] bit_index, byte_index, block, start_index;
    wire [1:0] bank;
    wire       dq_pull, link_rst, link_in, byte_done, advance, field_done, fetch, load, retry;
    wire       in_command, in_code, selected, in_address, in_complement, in_send_id, in_selector;
    wire       in_transfer, searching, sends_bit, sends_complement;
    wire       on_scratchpad, writes, copies, sets_password, whole;

    iz1991 #(.CONTENTS(CONTENTS)) key (
        .clk(clk), .rst(rst), .rom_id(rom_id), .dq_in(dq_in), .dq_pull(dq_pull),

        .\core.link.rst (link_rst), .\core.link.dq_in (link_in), .\core.link.dq_pull (link_pull),
        .\core.link.restart (restart), .\core.link.bit_done (bit_done),
        .\core.link.bit_value (bit_value), .\core.link.send_zero (send_zero),

        .\core.data (data), .\core.bit_index (bit_index), .\core.byte_index (byte_index),
        .\core.byte_done (byte_done), .\core.advance (advance), .\core.field_done (field_done),
        .\core.functions.fetch (fetch), .\core.load (load), .\core.functions.retry (retry),
        .\core.in_command (in_command), .\core.in_code (in_code), .\core.selected (selected),
        .\core.in_address (in_address), .\core.in_complement (in_complement),
        .\core.in_send_id (in_send_id), .\core.functions.in_selector (in_selector),
        .\core.functions.in_offer (in_offer), .\core.functions.in_sweep (in_sweep),
        .\core.in_transfer (in_transfer), .\core.rom.searching (searching),
        .\core.rom.sends_bit (sends_bit), .\core.rom.sends_complement (sends_complement),
        .\core.crc8.crc (key_crc), .\core.on_scratchpad (on_scratchpad), .\core.writes (writes),
        .\core.copies (copies), .\core.sets_password (sets_password), .\core.wrong (wrong),
        .\core.functions.bank (bank), .\core.functions.block (block),
        .\core.seek_index (start_index), .\core.functions.whole (whole),
        .\address (ram_address), .\write (ram_write), .\write_data (write_data),
        .\read_data (read_data)
    );

    always @* link_owns_the_pins: assert ({link_rst, link_in, link_pull} == {rst, dq_in, dq_pull});

    wire [63:0] heard, wanted;
    wire [7:0]  rom_command, crc;
    wire [5:0]  count;
    wire [3:0]  selector;
    wire [1:0]  search_slot;
    wire        valid_address, well_spaced, ram_kept, constants_intact;

    key_monitor monitor (.*);
    event_spacing spacing (.kept(well_spaced), .*);
    ram_contract #(.CONTENTS(CONTENTS)) ram (.kept(ram_kept), .*);

    wire [5:0] pulses = {byte_done, advance, field_done, fetch, load, retry};

    // The key's state has a bit for each of the monitor's fields from ROM_COMMAND to DATA.
    localparam [9:0] IN_OFFER = 1 << 7, IN_TRANSFER = 1 << 8, IN_SWEEP = 1 << 9;
    wire [9:0] state = {in_sweep, in_transfer, in_offer, in_selector, in_send_id, in_complement,
                        in_address, selected, in_code, in_command};

    assign idle = pulses == 0;
    assign place = {block, byte_index};
    assign other_registers = {pulses, state, bit_index, place, bank, start_index, whole, key_crc,
                              searching, sends_bit, sends_complement, on_scratchpad, writes, copies,
                              sets_password, field, count, heard, rom_command, search_slot,
                              selector, crc, command, address};

    // The only assumptions. The first allows more than the link can do, which keeps traces short.
    always @* begin
        assume (well_spaced || (idle && !(bit_done && restart)));
        assume (ram_kept);
    end

    // The checkpoints: at rest, between two selector codes, and between two bytes of a sweep.
    wire      seeking = pulses == 6'b000001;
    assign    sweeping = pulses == 6'b000100 && in_sweep;
    reg [2:0] since_checkpoint = 0;
    always @(posedge clk)
        since_checkpoint <= idle || seeking || sweeping ? 0 : since_checkpoint + 1;

    // How far `heard` agrees with the password and with each selector code, in whole bytes.
    wire [2:0]  bytes_judged = count[5:3] - seeking;
    wire [63:0] judged = ~({64{1'b1}} << {bytes_judged, 3'd0});
    wire [7:0]  this_byte = heard >> {bytes_judged, 3'd0};
    wire [3:0]  candidate = whole ? WHOLE_SUBKEY : block;
    wire [8:0]  before_candidate = ~(9'h1FF << candidate);
    wire [8:0]  code_fits, next_byte_fits;

    for (genvar i = 0; i <= WHOLE_SUBKEY; i = i + 1) begin : codes
        localparam [63:0] CODE = selector_code(i);
        assign code_fits[i] = ((heard ^ CODE) & judged) == 0;
        wire [7:0] code_byte = CODE >> {bytes_judged, 3'd0};
        assign next_byte_fits[i] = this_byte == code_byte;
    end

    wire [3:0] decoded = {on_scratchpad, writes, copies, sets_password};
    wire knows_command = command == WRITE_SCRATCHPAD ? decoded == 4'b1100 :
                         command == READ_SCRATCHPAD  ? decoded == 4'b1000 :
                         command == COPY_SCRATCHPAD  ? decoded == 4'b0110 :
                         command == WRITE_SUBKEY     ? decoded == 4'b0100 :
                         command == READ_SUBKEY      ? decoded == 4'b0000 :
                         command == WRITE_PASSWORD  && decoded == 4'b0101;
    wire knows_address = {whole, bank, block, start_index} == {1'b0, address};
    wire knows_subkey = valid_address && !on_scratchpad && bank == address[7:6] &&
                        start_index == address[2:0];
    wire one_byte = field == ROM_COMMAND || field == FUNCTION || field == ADDRESS ||
                    field == COMPLEMENT;
    wire [9:0] field_state = 10'd1 << field - 4'd1;
    wire [7:0] low_bits = ~(8'hFF << bit_index);

    always @* begin
        checkpoints_recur: assert (since_checkpoint <= 4);
        constants_stay: assert (constants_intact);
        field_exists: assert (field <= FINISHED);
        grant_follows_offer: assert (!granted || field >= DATA || field == SILENT);

        // After a refusal the key may walk on, but only as a write that is barred.
        if (idle && (field == SILENT || field == FINISHED))
            ended: assert (state == 0 || (field == SILENT && wrong && !granted && writes &&
                           knows_command && (state == IN_OFFER || state == IN_TRANSFER)));

        if ((idle && field != SILENT && field != FINISHED) || seeking) begin
            same_field: assert (state == (field == COMPLEMENT && !valid_address ? 0 : field_state));
            same_bit: assert (bit_index == count[2:0]);
            same_byte: assert (one_byte ? count < 8 && (count == 0 || !state || byte_index == 7) :
                               field == DATA ? count < 8 : byte_index == bytes_judged);
            same_bits: assert (field == ROM_CODE ||
                               data >> 4'd8 - bit_index == (this_byte & low_bits));
            same_search: assert (searching == (field == ROM_CODE && rom_command == SEARCH_ROM));
            same_command: assert (field < ADDRESS || knows_command);
            nothing_judged: assert (field >= SELECTOR || !wrong);

            case (field)
                ROM_CODE: in_rom_code: assert (key_crc == crc && (
                    rom_command == READ_ROM  ? {sends_bit, sends_complement} == 2'b10 :
                    rom_command == MATCH_ROM ? {sends_bit, sends_complement} == 2'b00 :
                    rom_command == SEARCH_ROM && search_slot < 3 &&
                        {sends_bit, sends_complement} == 2'b10 >> search_slot));
                COMPLEMENT: in_complement_byte: assert (knows_address &&
                    ((data ^ address >> bit_index) & 8'hFF >> bit_index) == 0);
                ID: in_id: assert (knows_address && knows_subkey && !copies);
                SELECTOR: in_selector_code: assert (knows_subkey && copies &&
                    (!whole || block == 0) &&
                    (wrong ? code_fits == 0 : code_fits[candidate] &&
                     (code_fits & before_candidate & (seeking ? next_byte_fits : 9'h1FF)) == 0));
                OFFER: in_the_offer: assert (knows_subkey &&
                    wrong == (((heard ^ wanted) & judged) != 0) &&
                    (copies ? candidate == selector && (!whole || block == 0) : knows_address));
                DATA: in_data: assert (!copies && {bank, place} == address &&
                    wrong == (!on_scratchpad && !granted) && !(wrong && writes) &&
                    (sets_password ? bank != SCRATCHPAD && place < 16 : valid_address));
                default: ;
            endcase
        end

        if (seeking)
            between_codes: assert (field == SELECTOR && count[2:0] == 0 && bytes_judged <= 2 &&
                                   data == this_byte && age <= 2 * candidate);

        // A sweep ends before the link's next event.
        if (sweeping) begin
            sweep_alone: assert (state == IN_SWEEP && knows_command && (copies || sets_password));
            sweep_on_time: assert (age <= 3 + (sets_password ? 3 * place :
                                               4 * (whole ? place : byte_index)));
            sweep_allowed: assert (wrong ? field == SILENT && !granted :
                granted && knows_subkey && bit_index == 0 && count == 0 && !searching &&
                (copies ? field == FINISHED && candidate == selector : field == DATA));
        end
    end
endmodule
