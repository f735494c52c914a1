// Like slots_trace, for two keys. Only the first key gets the script's first transaction, which has
// the right password. Both get the rest, which starts with a wrong one.
// force proof.key[0].proof.key.core.link.restart reset
// force proof.key[0].proof.key.core.link.bit_done slot_ends
// force proof.key[0].proof.key.core.link.bit_value line_bit
// force proof.key[0].proof.link_monitor.reset reset
// force proof.key[0].proof.link_monitor.slot_ends slot_ends
// force proof.key[0].proof.link_monitor.line_bit line_bit
// force proof.key[0].proof.link_monitor.phase phase
// force proof.key[1].proof.key.core.link.restart shared_reset
// force proof.key[1].proof.key.core.link.bit_done shared_slot_ends
// force proof.key[1].proof.key.core.link.bit_value line_bit
// force proof.key[1].proof.link_monitor.reset shared_reset
// force proof.key[1].proof.link_monitor.slot_ends shared_slot_ends
// force proof.key[1].proof.link_monitor.line_bit line_bit
// force proof.key[1].proof.link_monitor.phase phase
// keep rams
module stranger_trace #(parameter integer CLK_HZ = 12_000_000) (input wire clk);
    `include "key_codes.svh"
    `include "key/link_times.svh"

    (* hierconn *) wire \proof.key[0].proof.idle , \proof.key[0].send_zero ;
    (* hierconn *) wire \proof.key[0].decoy , \proof.key[1].decoy ;
    (* hierconn *) wire [7:0] \proof.key[0].at , \proof.key[1].at ;

    // What memory_spec starts with. The keys differ at 28h.
    (* hierconn *) wire [63:0] \proof.key[0].proof.words = 64'hE8_A8_68_28 << 32;
    (* hierconn *) wire [63:0] \proof.key[1].proof.words = 64'hE8_A8_68_FF << 32;

    wire [7:0] transactions;
    wire [2:0] phase = RESET;
    wire       asks_reset, slot_ends, line_bit;
    reg        joined = 0;

    // They are joined in the cycle before the second reset.
    wire joins = transactions == 1 && asks_reset && !joined;
    wire reset = asks_reset && !joins;
    wire shared_reset = joined && reset, shared_slot_ends = joined && slot_ends;

    always @(posedge clk) if (joins) joined <= 1;

    master_script master (
        .idle(\proof.key[0].proof.idle ), .send_zero(\proof.key[0].send_zero ), .reset(asks_reset),
        .waits(joins), .*
    );
    secrecy_proof #(CLK_HZ, 56'h000000FBC52B_02, 6'h28, 3'b001) proof (
        .clk, .joins, .rst(2'b00), .dq_in(2'b11), .flash_miso(2'b00),
        .elsewhere({\proof.key[1].decoy ? decoy_pattern(\proof.key[1].at ) : \proof.key[1].at ,
                    \proof.key[0].decoy ? decoy_pattern(\proof.key[0].at ) : \proof.key[0].at })
    );
endmodule
