// Two keys, each with any history, are joined during a reset: from then on they get the same input.
// If their memories then differ only in the passwords and data of some subkeys, they drive the pin
// alike until one of those passwords is offered. If the memories do not differ at all, this shows that
// only the memory outlasts a reset.
module secrecy_proof #(
    parameter integer CLK_HZ = 12_000_000,
    parameter [55:0]  ROM_ID = 56'bx,  // x: any
    parameter [5:0]   PLACE = 6'bx,
    parameter [2:0]   SECRET_SUBKEYS = 3'bx
) (
    input wire        clk,
    input wire        joins,
    input wire [1:0]  rst, dq_in, flash_miso,  // each of these holds both keys' inputs
    input wire [15:0] elsewhere
);
    `include "key_codes.svh"
    `include "key/link_times.svh"

    for (genvar k = 0; k < 2; k++) begin : key
        wire [55:0] rom_id;
        wire [31:0] bytes;
        wire [23:0] seen;
        wire [15:0] t;
        wire [8:0]  ruled_out;
        wire [7:0]  at, stored, received;
        wire [7:0]  heard, rom_command, rom_crc, command, address, offer_crc;
        wire [5:0]  place, count;
        wire [4:1]  late;
        wire [3:0]  field;
        wire [2:0]  phase;
        wire [1:0]  search_slot;
        wire        dq_pull, started, send_zero, line, zero, reset, slot_ends, line_bit;
        wire        decoy, accepted, stores, wipes, copies, wrong, lingering, answer;

        key_proof #(CLK_HZ, ROM_ID, PLACE) proof (
            .rst(rst[k]), .dq_in(dq_in[k]), .flash_miso(flash_miso[k]),
            .elsewhere(elsewhere[8 * k +: 8]), .*
        );

        wire [24:0] pin = {seen[SETTLE:0], line};
        wire [4:0]  link = {phase, reset, slot_ends};
        wire [72:0] progress = {field, count, heard, search_slot, rom_command, rom_crc, command,
                                address, offer_crc, ruled_out, late};
        wire [27:0] change = stores || wipes || copies
                             ? {stores, wipes, copies, at, received, ruled_out} : 28'd0;
    end

    // Anyone may replace a password, since the ID is public. The wipe then leaves no secret.
    reg  [3:0] hidden = {1'b0, SECRET_SUBKEYS};
    reg        joined = 0, was_offered = 0, fresh = 0;
    wire [1:0] bank = key[0].address[7:6];
    wire       guarded = hidden[bank] && key[0].command != WRITE_PASSWORD;
    wire       offered = was_offered || (fresh && guarded && (key[0].accepted || key[1].accepted));
    wire       holds = joined && !offered;
    wire       memories_alike;

    always @(posedge clk) begin
        {joined, was_offered} <= {joined || joins, offered};
        if (joined && key[0].reset) fresh <= 1;
        if (holds && key[0].wipes) hidden[bank] <= 0;
    end

    secret_memory secret_memory (
        .holds(joined && !was_offered), .hidden, .place(key[0].place), .alike(memories_alike),
        .bytes({key[1].bytes, key[0].bytes}), .stored({key[1].stored, key[0].stored}),
        .wanted({key[1].decoy, key[1].at, key[0].decoy, key[0].at})
    );

    always @* begin
        assume (key[0].rom_id == key[1].rom_id && key[0].place == key[1].place);
        if (joins) assume (key[0].phase == RESET && key[1].phase == RESET &&
                           key[0].pin == key[1].pin && memories_alike);
        if (joins || joined) assume (rst[0] == rst[1] && dq_in[0] == dq_in[1]);
    end

    wire [3:0] field = key[0].field;
    wire [2:0] phase = key[0].phase;

    always @* if (holds) begin
        same_pin: assert (key[0].dq_pull == key[1].dq_pull);
        same_changes: assert (key[0].change == key[1].change);
        if (fresh) same_answer: assert (key[0].send_zero == key[1].send_zero);

        // Invariants. Only the verdict on a part of a password may differ.
        both_started: assert (key[0].started && key[1].started);
        same_link: assert (key[0].pin == key[1].pin && key[0].link == key[1].link &&
            (phase == RESET || key[0].t == key[1].t) &&
            (phase != SLOT || key[0].zero == key[1].zero) &&
            (!(key[0].slot_ends || (phase == SLOT && key[0].t > SAMPLE_AT)) ||
             key[0].line_bit == key[1].line_bit));
        if (!fresh) no_slot_yet: assert (phase == POWER_UP || phase == RESET ||
                                         (phase == ANSWER && key[0].t <= PRESENCE_ENDS_AT + 1));
        if (fresh) begin
            same_progress: assert (key[0].progress == key[1].progress &&
                                   (key[0].late == 0 || key[0].lingering == key[1].lingering));
            same_verdict: assert (key[0].wrong == key[1].wrong || (field == OFFER && guarded));
            no_verdict_yet: assert (field >= OFFER || field == SILENT || !key[0].wrong);
            if (field == DATA && hidden[bank]) only_decoys: assert (key[0].wrong);
            if (field >= COMPLEMENT && field <= DATA && key[0].command == WRITE_PASSWORD)
                stays_in_its_bank: assert (key[0].address[5:4] == 0);
        end
    end

    always @* in_order: assert (!hidden[SCRATCHPAD] && (joined || !(fresh || was_offered)));
endmodule
