// Property 2: two keys that differ only in one subkey's password and data tell their links the
// same, cycle for cycle, until the password of either is offered to that subkey. Links that are
// told the same do the same, so here both keys get one set of link outputs.
module secrecy_proof #(
    parameter [4095:0] CONTENTS = {4096{1'bx}},  // of both keys; x: any
    parameter [1:0]    SUBKEY = 2'bx
) (
    input  wire        clk,
    input  wire        rst,
    input  wire [55:0] rom_id,
    input  wire        dq_in,
    input  wire        link_pull,
    input  wire        restart,
    input  wire        bit_done,
    input  wire        bit_value,
    output wire        send_zero,
    output wire        idle
);
    `include "tb/formal/protocol.svh"

    reg [1:0] subkey = SUBKEY;
    always @(posedge clk) subkey <= subkey;

    for (genvar k = 0; k < 2; k = k + 1) begin : key
        wire [383:0] credentials;
        wire [157:0] other_registers;
        wire [8:0]   ram_address, age;
        wire [7:0]   write_data, read_data, command, address, data;
        wire [5:0]   place;
        wire [3:0]   field;
        wire         send_zero, ram_write, granted, idle, wrong, in_offer, in_sweep, sweeping;

        watched_key #(.CONTENTS(CONTENTS[2048 * k +: 2048])) watched (.may_change(), .*);

        wire opened = granted && address[7:6] == subkey;
    end

    assign {send_zero, idle} = {key[0].send_zero, key[0].idle};

    // Anyone may replace the password, since the ID is public. So only an original one counts.
    reg  started = 0, was_replaced = 0, was_offered = 0;
    wire replacing = key[0].opened && key[0].command == WRITE_PASSWORD;
    wire replaced = was_replaced || replacing;
    wire offered = was_offered || (!replaced && (key[0].opened || key[1].opened));
    always @(posedge clk) {started, was_replaced, was_offered} <= {1'b1, replaced, offered};

    wire [63:0] secret;
    wire        written_alike, rams_kept;

    ram_pair_contract rams (
        .ram_address({key[1].ram_address, key[0].ram_address}),
        .ram_write({key[1].ram_write, key[0].ram_write}),
        .write_data({key[1].write_data, key[0].write_data}),
        .read_data({key[1].read_data, key[0].read_data}), .kept(rams_kept), .*
    );

    wire [47:0] byte_alike;
    for (genvar i = 0; i < 48; i = i + 1)
        assign byte_alike[i] = key[0].credentials[8 * i +: 8] == key[1].credentials[8 * i +: 8] ||
                               (i / 16 == subkey && secret[i % 16]);

    always @* begin
        assume (subkey != SCRATCHPAD && rams_kept);
        if (!started) assume (&byte_alike);

        if (!offered) begin
            same_answer: assert (key[0].send_zero == key[1].send_zero);
            same_writes: assert (written_alike);

            // Invariants. Only the verdict on a part of a password may differ, and the byte
            // register during a wipe, which reads each byte before it clears it.
            same_memory: assert (&byte_alike && secret[7:0] == 0);
            same_registers: assert (key[0].other_registers == key[1].other_registers &&
                                    key[0].granted == key[1].granted && key[0].age == key[1].age);
            same_data: assert (key[0].data == key[1].data || (replacing && key[0].in_sweep));
            same_verdict: assert (key[0].wrong == key[1].wrong || key[0].in_offer);
            if (replacing && key[0].sweeping)
                wiped_so_far: assert ((secret & ~(~64'd0 << key[0].place)) == 0);
            else if (replaced && (idle || !replacing)) wiped_whole: assert (secret == 0);
        end
    end
endmodule
