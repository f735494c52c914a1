// SPDX-License-Identifier: MIT
// The 1-Wire link layer. It decodes the line into bits and resets, and pulls the line low to send
// a 0 or a presence pulse. No layer above it knows about time.
//
// Time is counted in steps of 32 us. The count starts when the line falls in IDLE, when it rises in
// RESET, and after rst.
//
// Neither rst nor a reset pulse may cut a copy short. So the layers above see only `restart`,
// which comes later, at the end of the presence pulse.
`default_nettype none

module onewire_link #(
    parameter integer CLK_HZ = 12_000_000
) (
    input  wire clk,
    input  wire ce,
    input  wire rst,
    input  wire dq_in,
    output reg  dq_pull,

    input  wire send_zero,  // read as a slot starts, so it must be valid within 7 cycles of
                            // `bit_done` or `restart`
    output reg  bit_done,   // one cycle: the line has risen after a low too short to be a reset
    output reg  bit_value,  // valid with `bit_done`
    output reg  restart     // one cycle: the presence pulse has ended, and a transaction starts
);
    generate
        if (CLK_HZ < 8_000_000 || CLK_HZ > 100_000_000) begin : bad_parameter
            CLK_HZ_must_be_8_to_100_MHz stop ();
        end
    endgenerate

    // This state encoding gave the fewest logic cells.
    localparam [2:0] CONTACT = 3'd0,   // after rst, as when the key first touches a reader
                     IDLE = 3'd5,
                     SLOT = 3'd1,      // up to the sample point; ringing is ignored
                     SAMPLED = 3'd4,   // the low may yet be a reset
                     RESET = 3'd7,
                     PRESENCE = 3'd3,  // we pull from step 1 to step 5
                     TAIL = 3'd2;      // wait for other chips' presence pulses to end

    reg [2:0] state, next;
    reg       ends;

    wire       level;
    wire [3:0] steps;

    onewire_filter #(.CLK_HZ(CLK_HZ)) filter (
        .clk(clk), .ce(ce), .rst(rst), .dq_in(dq_in), .level(level)
    );
    onewire_delay #(.CLK_HZ(CLK_HZ)) delay (
        .clk(clk), .ce(ce), .stop(rst || state == IDLE || state == RESET), .steps(steps)
    );

    // A cheaper form of `now >= n`. It first becomes true at step n, but may turn false later.
    // No caller depends on it after that first time.
    function reached(input [3:0] now, input [3:0] n);
        reached = (now & n) == n;
    endfunction

    // For each state: the condition that ends it, and the state that follows.
    always @* case (state)
        IDLE:     {ends, next} = {!level, SLOT};
        SLOT:     {ends, next} = {reached(steps, 4'd1), SAMPLED};
        SAMPLED:  {ends, next} = {level || reached(steps, 4'd8), level ? IDLE : RESET};
        RESET:    {ends, next} = {level, PRESENCE};
        PRESENCE: {ends, next} = {reached(steps, 4'd5), TAIL};
        TAIL:     {ends, next} = {level || reached(steps, 4'd13), level ? IDLE : RESET};
        default:  {ends, next} = {level || reached(steps, 4'd8), RESET};  // CONTACT
    endcase

    initial {state, dq_pull, bit_done, bit_value, restart} = {CONTACT, 4'd0};
    always @(posedge clk) if (ce) begin
        if (ends) state <= next;
        // `ends` alone would do here. But `state` already needs `ends || rst`, so that is cheaper.
        dq_pull <= ends || rst ? state == IDLE && send_zero
                               : dq_pull || (state == PRESENCE && reached(steps, 4'd1));
        if (state != SAMPLED) bit_value <= level;
        bit_done <= state == SAMPLED && level;
        restart <= state == PRESENCE && reached(steps, 4'd5);
        if (rst) {state, dq_pull, bit_done} <= {CONTACT, 2'd0};
    end
endmodule

`default_nettype wire
