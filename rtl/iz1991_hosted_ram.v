// SPDX-License-Identifier: MIT
// The hosted key's 256 bytes. One port reads or writes, and the other only reads. The memory is a
// module of its own so that, in an integrated circuit, a RAM macro can replace it.
`default_nettype none

module iz1991_hosted_ram (
    input  wire       clk,

    input  wire [7:0] address,
    input  wire       write,
    input  wire [7:0] write_data,
    input  wire       read,       // ignored while write is high
    output reg  [7:0] read_data,  // the last byte that was read

    input  wire [7:0] host_address,
    output wire [7:0] host_read_data  // at the last cycle's address, after that cycle's write
);
    // The host reads each byte as it writes it. Vivado's guide (UG901) calls such a read from block
    // RAM unpredictable, unless this attribute asks for bypass logic. Yosys adds that logic unasked,
    // and the attribute would only reorder its netlist, which costs four cells on an iCE40.
`ifndef YOSYS
    (* rw_addr_collision = "yes" *)
`endif
    reg [7:0] bytes [0:255];
    reg [7:0] last_host_address;

    assign host_read_data = bytes[last_host_address];

    always @(posedge clk) begin
        if (write) bytes[address] <= write_data;
        else if (read) read_data <= bytes[address];
        last_host_address <= host_address;
    end
endmodule

`default_nettype wire
