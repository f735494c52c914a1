// The hosted key and an iz1991 start with equal registers and memories, which may hold anything, and
// get no rst. They then make the same writes, so their memories stay equal, and they drive the pin
// alike.
module equivalence (
    input wire          clk, ce, rst, changed, alike, hosted_pull, plain_pull,
    input wire [15:0]   read_addresses, read_bytes,              // the hosted key's array
    input wire [7:0]    write_address, write_enable, write_data,
    input wire [41:0]   plain_ports,                             // the iz1991's
    input wire [4095:0] first
);
    wire [8:0] plain_read_address, plain_write_address;
    wire [7:0] plain_read_byte, plain_write_enable, plain_write_data;
    assign {plain_read_address, plain_read_byte, plain_write_address, plain_write_enable,
            plain_write_data} = plain_ports;

    wire [7:0] plain_writes = ce ? plain_write_enable : 8'h00;

    reg started = 0;
    always @(posedge clk) started <= 1;

    // The byte of `first` at the iz1991's address. Yosys maps this much faster than a shift.
    for (genvar n = 8; n >= 0; n--) begin : narrowed
        wire [(8 << n) - 1:0] bytes;
        if (n == 8) assign bytes = first[2047:0];
        else assign bytes = plain_read_address[n] ? narrowed[n + 1].bytes >> (8 << n)
                                                  : narrowed[n + 1].bytes;
    end
    wire [7:0] constant = narrowed[0].bytes;

    // The two memories return the same bytes, because `same_writes` held in all earlier cycles.
    always @* begin
        assume (!rst);
        if (!started) assume (alike);
        if (!plain_read_address[8]) assume (plain_read_byte == constant);
        for (integer port = 0; port < 2; port++)
            if (plain_read_address == {1'b1, read_addresses[8 * port +: 8]})
                assume (plain_read_byte == read_bytes[8 * port +: 8]);
    end

    always @* begin
        pulls_as_iz1991: assert (hosted_pull == plain_pull);
        same_writes: assert (write_enable == plain_writes && changed == plain_writes[0] &&
            (!changed ||
             {1'b1, write_address, write_data} == {plain_write_address, plain_write_data}));
        stays_alike: assert (alike);
    end
endmodule
