// Properties 1 and 3: what may change memory, and when the key must be silent.
module key_proof #(
    parameter [2047:0] CONTENTS = {2048{1'bx}}  // x: any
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

    wire [31:0] may_change;
    wire [8:0]  ram_address, age;
    wire [3:0]  field;
    wire        ram_write;

    watched_key #(.CONTENTS(CONTENTS)) watched (
        .clk, .rst, .rom_id, .dq_in, .link_pull, .restart, .bit_done, .bit_value, .send_zero,
        .ram_address, .ram_write, .field, .may_change, .age, .idle
    );

    // A slot may start in the very cycle in which the refused bit counts, so look one cycle back.
    reg sent_zero = 0;
    always @(posedge clk) sent_zero <= send_zero;

    always @* begin
        writes_need_a_grant: assert (!ram_write ||
                                     (ram_address[8] && may_change[ram_address[7:3]]));

        silence_writes_nothing: assert (field != SILENT || !ram_write);
        silence_sends_nothing: assert (field != SILENT || !(send_zero || sent_zero));
        the_end_sends_nothing: assert (field != FINISHED || age < 3 || !send_zero);
    end
endmodule
