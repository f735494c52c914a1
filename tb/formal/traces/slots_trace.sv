// master_script drives the link's outputs directly, since a real slot takes hundreds of cycles.
// force proof.key.core.link.restart reset
// force proof.key.core.link.bit_done slot_ends
// force proof.key.core.link.bit_value line_bit
// force proof.link_monitor.reset reset
// force proof.link_monitor.slot_ends slot_ends
// force proof.link_monitor.line_bit line_bit
// keep rams
module slots_trace #(parameter integer CLK_HZ = 12_000_000) (input wire clk);
    `include "key_codes.svh"

    (* hierconn *) wire \proof.idle ;
`ifdef no_journal
    (* hierconn *) wire \proof.ready = 1, \proof.key.captures = 1;  // restored, and always saving
`endif
    wire [7:0] at;
    wire       decoy, send_zero, reset, slot_ends, line_bit;

    master_script master (.idle(\proof.idle ), .waits(1'b0), .transactions(), .*);
    key_proof #(CLK_HZ, 56'h000000FBC52B_02, 6'h28) proof (
        .clk, .rst(1'b0), .dq_in(1'b1), .flash_miso(1'b0), .at, .decoy, .send_zero,
        .elsewhere(decoy ? decoy_pattern(at) : at)
    );
endmodule
