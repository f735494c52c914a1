// All that the key's proofs need to know about the journal: once the key has started, the journal
// neither resets it nor writes its RAM.
module restoring (
    input wire       started,
    input wire       ready, restores,  // the design
    input wire [4:0] journal_state
);
    localparam [4:0] SCAN = 3, RESTORE = 8;  // the first and last state of journal_control's restore

    always @* begin
        if (started) stays_ready: assert (ready);
        if (ready) restores_only_before: assert (!restores);

        // Invariant.
        if (ready) restore_is_over: assert (journal_state < SCAN || journal_state > RESTORE);
    end
endmodule
