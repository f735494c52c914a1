// Both cores through their documented ports on a four-state simulator, with one cycle of rst or none.
// Verilator has no X, so only this bench shows that no X reaches an output, even if the line starts as X.
`timescale 1ns / 1ps

module four_state_tb #(
    parameter USES_RST = 1
);
    reg  clk = 1'b0, rst = 1'b1, master_pulls;
    wire dq_pull, load_on;
    wire dq = !master_pulls && !dq_pull;

    initial #100 master_pulls = 1'b0;
    always #62.5 clk = !clk;

    iz1991 #(.CLK_HZ(8_000_000), .CONTENTS({64'h0123456789ABCDEF, {248{8'h00}}})) key (
        .clk(clk), .rst(rst && USES_RST != 0), .rom_id(56'h000000FBC52B02),
        .dq_in(dq), .dq_pull(dq_pull)
    );
    iz2804 #(.CLOCKS_PER_BIT(16)) tag (
        .field_clk(clk), .rst(rst), .id(40'h010784F221), .load_on(load_on)
    );

    always @(negedge clk) if (^{dq_pull, load_on} === 1'bx) $fatal(1, "an output is unknown");

    // Writes the low `count` bytes of `out`, leftmost first, and expects `in` on the line.
    task automatic exchange(input integer count, input [63:0] out, input [63:0] in);
        for (integer i = 0; i < 8 * count; i = i + 1) begin
            master_pulls = 1'b1;
            #6000 master_pulls = !out[8 * (count - 1 - i / 8) + i % 8];
            #9000 if (dq !== in[8 * (count - 1 - i / 8) + i % 8]) $fatal(1, "bit %0d of %h", i, in);
            #45000 master_pulls = 1'b0;
            #2000;
        end
    endtask

    reg [63:0] frame;

    initial begin
        @(negedge clk) rst = 1'b0;
        for (integer i = 0; i < 64; i = i + 1) begin
            @(negedge clk) frame = {frame[62:0], load_on};
            repeat (15) @(negedge clk);
        end
        if (frame !== 64'hFF80607C53E29468) $fatal(1, "the frame is %h", frame);

        #100000 exchange(1, 64'h33, 64'h33);
        exchange(8, ~64'd0, 64'h022BC5FB00000021);
        exchange(3, 64'h6610EF, 64'h6610EF);
        exchange(8, ~64'd0, 64'h0123456789ABCDEF);
        $display("PASS");
        $finish;
    end
endmodule
