// One cycle of rst, and then an idle line and no flash.
module status_trace #(parameter integer CLK_HZ = 12_000_000) (input wire clk);
    reg rst = 1;
    always @(posedge clk) rst <= 0;

    status_proof #(CLK_HZ) proof (.clk, .rst, .rom_id(56'd0), .dq_in(1'b1), .flash_miso(1'b0));
endmodule
