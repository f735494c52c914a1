// Fixed inputs from power-up for each proof. On a design with a seeded fault they are the
// counterexample: they keep every assumption and break the claim that faults.txt names.

// A master's bit events, each as soon as the key is idle. Subkey 0 is new: all 55h.
module master_script (
    input  wire clk,
    input  wire idle,
    input  wire send_zero,
    output wire restart,
    output wire bit_done,
    output wire bit_value
);
    localparam [63:0] READ = ~64'd0, NEW = {8{8'h55}}, NEAR_MISS = {{7{8'h55}}, 8'hD5};

    // Each transaction is its length in bytes, then the bytes.
    localparam SCRIPT = {
        8'd21, 32'hCC_99_10_EF, READ, NEAR_MISS, 8'h00,            // the last bit is wrong
        8'd21, 32'hCC_66_10_EF, READ, NEAR_MISS, 8'hFF,
        8'd5,  32'hCC_69_C0_3E, 8'hFF,                             // a bad complement
        8'd5,  32'hCC_97_C0_3F, 8'h00,                             // no such function
        8'd13, 8'h55, 64'h02_2B_C5_FB_00_00_00_20, 32'h69_C0_3F_FF,  // another key's ROM code
        8'd20, 32'hCC_3C_00_FF, 64'h9A_6A_43_6D_6B_61_66_43, NEW,  // no such selector
        8'd36, 32'hCC_5A_00_FF, READ, NEW, NEW, NEW,               // a new password, and its use
        8'd21, 32'hCC_66_30_CF, READ, NEW, 8'hFF
    };
    localparam BYTES = $bits(SCRIPT) / 8;

    reg [7:0] at = 0, left = 0, this_byte;
    reg [2:0] bit_index = 0;

    always @* begin
        this_byte = 0;
        for (integer i = 0; i < BYTES; i = i + 1)
            if (at == i) this_byte = SCRIPT[8 * (BYTES - 1 - i) +: 8];
    end

    assign restart = idle && at < BYTES && left == 0;
    assign bit_done = idle && left != 0;
    assign bit_value = this_byte[bit_index] && !send_zero;

    always @(posedge clk)
        if (restart) {at, left} <= {at + 8'd1, this_byte};
        else if (bit_done) begin
            bit_index <= bit_index + 1;
            if (bit_index == 7) {at, left} <= {at + 8'd1, left - 8'd1};
        end
endmodule

module key_trace (input wire clk);
    wire idle, send_zero, restart, bit_done, bit_value;

    master_script master (.*);
    key_proof #(.CONTENTS({256{8'h55}})) proof (
        .rst(1'b0), .rom_id(56'h000000FBC52B_02), .dq_in(1'b1), .link_pull(1'b0), .*
    );
endmodule

module secrecy_trace (input wire clk);
    localparam [2047:0] NEW_KEY = {256{8'h55}};
    localparam [2047:0] OTHER_KEY = {{8{8'h55}}, {56{8'hA7}}, {192{8'h55}}};

    wire idle, send_zero, restart, bit_done, bit_value;

    master_script master (.*);
    secrecy_proof #(.CONTENTS({OTHER_KEY, NEW_KEY}), .SUBKEY(0)) proof (
        .rst(1'b0), .rom_id(56'h000000FBC52B_02), .dq_in(1'b1), .link_pull(1'b0), .*
    );
endmodule

// Writes a byte of the scratchpad in both RAMs.
module ram_trace (input wire clk);
    ram_proof #(.CONTENTS({256{8'h55}}), .SUBKEY(0), .WATCHED(9'h148)) proof (
        .clk, .ram_address({2{9'h1C8}}), .ram_write(2'b11), .write_data(16'h0000)
    );
endmodule

// The pulse on contact, a slot that sends a 0 at 170 us, and a reset of 270 us at 220 us.
module link_trace #(parameter integer CLK_HZ = 12_000_000) (input wire clk);
    localparam US = CLK_HZ / 1_000_000;

    reg [19:0] now = 0;
    always @(posedge clk) now <= now + 1;

    wire master_pulls = (now >= 170 * US && now < 176 * US) || (now >= 220 * US && now < 490 * US);
    wire dq_pull;

    link_proof #(.CLK_HZ(CLK_HZ)) proof (
        .clk, .rst(1'b0), .dq_in(!master_pulls && !dq_pull), .send_zero(1'b1), .dq_pull
    );
endmodule

module tag_trace #(parameter CLOCKS_PER_BIT = 64, parameter INVERT = 0) (input wire clk);
    tag_proof #(CLOCKS_PER_BIT, INVERT) proof (.clk, .rst(1'b0), .id(40'h41_0784_F221));
endmodule

// A flash that answers with a pattern: it is there, it holds no record and it is not blank.
module flash_trace #(parameter integer SLOT_BITS = 11) (input wire clk);
    reg [1:0] now = 0;
    always @(posedge clk) now <= now + 1;

    flash_proof #(SLOT_BITS) proof (
        .clk, .rst(1'b0), .rom_id(56'd0), .stamp(176'd0), .dq_in(1'b1), .flash_miso(now[1])
    );
endmodule
