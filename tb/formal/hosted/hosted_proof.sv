// iz1991_hosted, with no initial values, beside an iz1991 that sees only the enabled cycles. Every
// input is free. `recovery` shows that rst gives the two equal registers, and `equivalence` that they
// stay equal.
module hosted_proof #(
    parameter integer CLK_HZ = 12_000_000
) (
    input wire        clk, ce, rst, dq_in, host_write,
    input wire [55:0] rom_id,
    input wire [7:0]  host_address, host_write_data
);
    `include "key/link_times.svh"

    localparam CYCLE_BITS = $clog2(STEP), SAMPLE_BITS = $clog2(SETTLE), HOSTED = 0, PLAIN = 1;

    wire [4095:0] first;  // see array_ports.v
    wire [55:0]   hosted_ports;
    wire [41:0]   plain_ports;
    wire [7:0]    host_read_data;
    wire [16:0]   last_reads;  // the hosted key's registers outside its iz1991_logic
    wire          changed;

    for (genvar k = 0; k < 2; k++) begin : key
        wire [9 + CYCLE_BITS + SAMPLE_BITS:0] link;
        wire [42:0] others;
        wire [9:0]  fields;
        wire [7:0]  read_data;
        wire [1:0]  synchroniser, trailing;  // these take two cycles of rst
        wire        on_scratchpad, copies, dq_pull;

        wire layers_at_rest = {fields, on_scratchpad, copies, others} == 0;
        wire at_rest = layers_at_rest && link == 0;
        wire [95:0] registers =
            {synchroniser, trailing, link, fields, on_scratchpad, copies, others};

        if (k == HOSTED)
            iz1991_hosted #(.CLK_HZ(CLK_HZ)) chip (
                `include "hosted/registers.svh"
                .from_memory(last_reads[16]), .memory_data(last_reads[15:8]),
                .constant_data(last_reads[7:0]),
                .\ram.bytes.ports (hosted_ports), .clk, .ce, .rst, .rom_id, .dq_in, .dq_pull,
                .host_address, .host_read_data, .host_write, .host_write_data, .changed
            );
        else
            iz1991 #(.CLK_HZ(CLK_HZ)) chip (
                `include "hosted/registers.svh"
`ifdef equivalence
                .\ram.bytes.ports (plain_ports), .\ram.bytes.first (first),
`endif
                .clk(ce), .rst, .rom_id, .dq_in, .dq_pull
            );
    end

    // At most one field's flip-flop is set, and the decoded function is one of the six.
    wire [9:0] fields = key[PLAIN].fields;
    wire sound = (fields & fields - 10'd1) == 0 &&
                 !(fields[4:3] != 0 && key[PLAIN].on_scratchpad && key[PLAIN].copies);

    // Idle layers read the RAM again before they use its output, so that output may differ.
    wire alike = sound && key[HOSTED].registers == key[PLAIN].registers &&
                 (key[HOSTED].read_data == key[PLAIN].read_data || key[PLAIN].layers_at_rest);

    wire [15:0] read_addresses, read_bytes;
    wire [7:0]  write_address, write_enable, write_data;
    assign {read_addresses, read_bytes, write_address, write_enable, write_data} = hosted_ports;

`ifdef recovery
    recovery recovery (
        .dq_pull(key[HOSTED].dq_pull), .registers({last_reads, key[HOSTED].registers}),
        .hosted_at_rest(key[HOSTED].at_rest),
        .plain_at_rest(key[PLAIN].at_rest && key[PLAIN].trailing == 0),
        .same_sample(key[HOSTED].synchroniser[0] == key[PLAIN].synchroniser[0]), .*
    );
`else
    equivalence equivalence (
        .hosted_pull(key[HOSTED].dq_pull), .plain_pull(key[PLAIN].dq_pull), .*
    );
`endif
endmodule
