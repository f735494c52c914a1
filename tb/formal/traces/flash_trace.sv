// A flash that answers 80h to everything, so it seems present, never busy and without a record. To
// save time, a save is always due, a millisecond takes two cycles, and the first scan is skipped.
// force proof.key.trigger.due one
// force proof.key.trigger.tick one
// force proof.key.control.second_scan one
module flash_trace #(parameter integer SLOT_BITS = 11) (input wire clk);
    (* hierconn *) wire [2:0] \proof.bit_index ;
    wire one = 1;

    flash_proof #(SLOT_BITS) proof (
        .clk, .rst(1'b0), .rom_id(56'd0), .dq_in(1'b1), .flash_miso(\proof.bit_index == 0)
    );
endmodule
