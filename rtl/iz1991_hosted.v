// SPDX-License-Identifier: MIT
// The IZ1991 for a design that loads, saves and pauses it: see docs/hosted-key.md.
// It relies on no initial value. Hold rst for 16 enabled cycles or more, and load all 256 bytes
// meanwhile. After that, dq_pull does in each enabled cycle what iz1991's does in each clock cycle.
`default_nettype none

module iz1991_hosted #(
    parameter integer CLK_HZ = 12_000_000  // the rate of enabled cycles, 8 to 100 MHz
) (
    input  wire        clk,
    input  wire        ce,       // the key moves only on a rising edge with this high
    input  wire        rst,      // synchronous, active high; the key stores nothing, memory is kept
    input  wire [55:0] rom_id,   // {serial, family}; may change while rst is high
    input  wire        dq_in,    // the line, asynchronous
    output wire        dq_pull,  // 1: pull the line low; straight from a flip-flop

    // The host's port works whether or not ce is high.
    input  wire [7:0]  host_address,     // subkeys 0, 1 and 2, then the scratchpad
    output wire [7:0]  host_read_data,   // one cycle after its address; write-first
    input  wire        host_write,       // ignored unless rst is high
    input  wire [7:0]  host_write_data,
    output wire        changed           // the key stores a byte at the end of this cycle
);
    wire [8:0] address;
    wire       write;
    wire [7:0] write_data, memory_data, constant_data;
    wire       unused_restart;
    reg        from_memory;  // the last read was from `ram`, not from `constants`

    wire read = ce && !write;

    assign changed = ce && write && !rst;

    iz1991_logic #(.CLK_HZ(CLK_HZ)) core (
        .clk(clk), .ce(ce), .rst(rst), .init(rst),
        .rom_id(rom_id), .dq_in(dq_in), .dq_pull(dq_pull),
        .ram_address(address), .ram_write(write), .ram_write_data(write_data),
        .ram_read_data(from_memory ? memory_data : constant_data), .restart(unused_restart)
    );

    iz1991_hosted_ram ram (
        .clk(clk), .address(rst ? host_address : address[7:0]),
        .write(rst ? host_write : changed), .write_data(rst ? host_write_data : write_data),
        .read(read), .read_data(memory_data),
        .host_address(host_address), .host_read_data(host_read_data)
    );

    iz1991_constants constants (
        .clk(clk), .read(read), .address(address[7:0]), .data(constant_data)
    );

    always @(posedge clk) if (read) from_memory <= address[8];
endmodule

`default_nettype wire
