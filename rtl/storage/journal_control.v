// SPDX-License-Identifier: MIT
// The journal's state machine. At power-up it finds the newest good record, and then it appends a
// record for each change. docs/hardware-key.md gives the reason for each rule, and
// `make test-journal` checks that the rules lose no saved write.
//
// Restoring. The ring is scanned twice, and the flash's manufacturer ID is read before every slot.
// A short disturbance can hide a record from one scan only. A long one spoils an ID, and the restore
// starts again.
//
// Noise changes the ID's parity, so every reading must have the same parity. Manufacturers differ,
// so a restore that fails tries again with the other parity. An inverted line keeps the parity, but
// makes an idle flash look busy. So before slot 0 the status is read instead of the ID.
//
// The scan runs from the last slot to the first. It then meets most records after a newer one, and
// need not read them whole.
//
// Saving. Records go only into a sector that was erased since power-up, and the newest record's
// sector is never erased. A record that fails is tried again, unchanged, in the next slot.
`default_nettype none

module journal_control #(
    parameter integer SLOT_BITS = 11
) (
    input  wire        clk,
    input  wire        rst,
    input  wire        millisecond,
    input  wire        due,
    output reg         ready,    // memory is restored, and the key may run
    output reg         changed,  // the stage's record is not yet safe in the flash

    // See journal_watchdog.
    output wire        rests,
    input  wire        may_retry,

    // See journal_flash.
    output wire        wakes,
    output wire        identifies,
    output wire        by_status,
    output reg         odd_code,
    output wire        reads,
    output wire        programs,
    output wire        erases,
    output wire [10:0] flash_slot,
    output wire        at_trailer,
    input  wire        finished,
    input  wire        answered,

    // See journal_record.
    output wire        seals,
    output reg         found,
    input  wire        good,
    input  wire        newer,
    input  wire        same,
    input  wire        ours,
    input  wire        torn,
    input  wire        unsealed,
    input  wire        exact,
    input  wire        steady,

    // See journal_buffer.
    output wire        captures,
    output wire        restores,
    output wire        counts,
    output wire        adopts,
    output wire        repairs,
    input  wire        swept,
    input  wire        differs
);
    localparam [4:0] WAKE = 5'd0, WAKING = 5'd1, IDENTIFY = 5'd2,
                     SCAN = 5'd3,             // read a slot's mark and sequence number
                     CHECK = 5'd4,            // it claims to be newer: read all of it
                     SCAN_ON = 5'd5,
                     SEEK = 5'd6,             // go back to the newest record
                     LOAD = 5'd7, RESTORE = 5'd8,
                     IDLE = 5'd9, CAPTURE = 5'd10, DECIDE = 5'd11,
                     COUNT = 5'd12,           // raise the sequence number
                     PLACE = 5'd13,           // may this slot take a record?
                     NEXT_SLOT = 5'd14, ERASE = 5'd15,
                     PROGRAM_MEMORY = 5'd16, PROGRAM_TRAILER = 5'd17, SEAL = 5'd18, VERIFY = 5'd19;
    localparam [SLOT_BITS-1:0] LAST_SLOT = {SLOT_BITS{1'b1}};

    reg [4:0]           state;
    reg [SLOT_BITS-1:0] slot, newest_slot;
    reg                 second_scan;
    reg                 erased;  // this slot's sector has been erased since power-up
    reg                 begun;   // a new record has been numbered since power-up
    reg                 proven;  // the flash has answered for a millisecond since it was woken

    assign rests = state == IDLE;
    assign wakes = state == WAKE;
    assign identifies = state == IDENTIFY;
    assign by_status = slot == 0 && !ready;
    assign reads = state == SCAN || state == CHECK || state == LOAD || state == VERIFY;
    assign programs = state == PROGRAM_MEMORY || state == PROGRAM_TRAILER || seals;
    assign erases = state == ERASE;
    assign flash_slot = {{(11 - SLOT_BITS){1'b0}}, slot};
    assign at_trailer = state == SCAN || state == PROGRAM_TRAILER || seals;
    assign seals = state == SEAL;
    assign captures = state == CAPTURE;
    assign restores = state == RESTORE;
    assign counts = state == COUNT;
    assign adopts = state == CHECK && finished && good && newer;
    assign repairs = ready && !begun;

    wire in_newest_sector = slot[SLOT_BITS-1:3] == newest_slot[SLOT_BITS-1:3];
    wire at_newest = in_newest_sector && slot[2:0] == newest_slot[2:0];
    wire loaded = state == LOAD && finished && good && same;
    wire saved = state == VERIFY && finished && exact;
    wire starts_over = state == WAKING && !ready;
    wire steps = state == SCAN_ON || (state == SEEK && !at_newest) || state == NEXT_SLOT;

    initial state = WAKE;
    initial {ready, changed, found, slot, newest_slot, second_scan, erased, begun, proven} = 0;
    initial odd_code = 1'b0;  // so the first attempt expects odd parity, which most IDs have
    always @(posedge clk) begin
        case (state)
            WAKE:     if (finished) state <= WAKING;
            WAKING:   if (may_retry) state <= IDENTIFY;
            IDENTIFY: if (finished) state <= !answered ? WAKE : !ready ? SCAN :
                                             proven ? NEXT_SLOT : IDENTIFY;

            // Noise differs at each reading and damage does not, so a bad record is read until two
            // readings agree. One with no seal is dropped at once: it was never reported saved, and
            // its half-programmed cells may never read the same way twice.
            SCAN:    if (finished) state <= good && newer ? CHECK : SCAN_ON;
            CHECK:   if (finished && (good || steady || unsealed)) state <= SCAN_ON;
            SCAN_ON: state <= slot == 0 && second_scan ? SEEK : IDENTIFY;
            SEEK:    if (at_newest) state <= found ? LOAD : IDLE;
            // If the newest record is another key's, this key keeps its first contents.
            LOAD:    if (loaded) state <= ours ? RESTORE : IDLE;
                     else if (finished && steady) state <= WAKE;
            RESTORE: if (swept) state <= IDLE;

            // `changed` here means that the loaded record has no seal, and so may be torn. It is
            // repaired: programmed again, in the same slot.
            IDLE:    if (changed) state <= PROGRAM_MEMORY;
                     else if (due) state <= CAPTURE;
            CAPTURE: if (swept) state <= DECIDE;
            DECIDE:  state <= changed ? COUNT : IDLE;
            // The first record after power-up skips a number. A torn record that the restore could
            // not read may have that number, and may read good later.
            COUNT:   if (swept) state <= begun ? PLACE : DECIDE;
            // Once saving has begun, the next sector is erased ahead of need, except at the wrap.
            // A disturbance can raise an erase's address, and there the newest record lies above it.
            // So that erase waits for a change, whose record then makes up for any that were hit.
            PLACE:   if (!changed && (erased || !begun || slot == 0)) state <= IDLE;
                     else state <= erased ? PROGRAM_MEMORY : in_newest_sector ? NEXT_SLOT : ERASE;
            ERASE:           if (finished) state <= answered ? PLACE : WAKE;
            PROGRAM_MEMORY:  if (finished) state <= PROGRAM_TRAILER;
            PROGRAM_TRAILER: if (finished) state <= SEAL;
            SEAL:            if (finished) state <= VERIFY;
            VERIFY:          if (finished) state <= exact ? NEXT_SLOT : WAKE;
            default:         state <= PLACE;  // NEXT_SLOT
        endcase

        if (starts_over) slot <= LAST_SLOT;
        else if (steps) slot <= slot + {{(SLOT_BITS - 1){!ready}}, 1'b1};

        if (starts_over) newest_slot <= LAST_SLOT;
        else if (adopts || saved) newest_slot <= slot;

        found <= !starts_over && (found || adopts);
        second_scan <= !starts_over && (second_scan || (state == SCAN_ON && slot == 0));
        odd_code <= odd_code ^ (starts_over && may_retry);
        proven <= identifies && (proven || millisecond);

        if (rests) ready <= 1'b1;
        if (counts && swept) begun <= 1'b1;
        if (erases && finished) erased <= answered;
        if (state == NEXT_SLOT && &slot[2:0]) erased <= 1'b0;

        // The first write after power-up is saved even if it changes nothing, since a torn record
        // that the restore could not read may hold something else.
        if ((loaded && torn) || (captures && (differs || !begun))) changed <= 1'b1;
        if (saved) changed <= 1'b0;

        if (rst) {state, ready, changed, erased, begun} <= {WAKE, 4'd0};
    end
endmodule

`default_nettype wire
