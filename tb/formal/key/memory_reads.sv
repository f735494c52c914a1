// What the logic may rely on when it reads: the RAM gives what memory_spec gives.
module memory_reads (
    input wire       clk,
    input wire       started,
    input wire [5:0] place,
    input wire       stores, wipes, copies, decoy,  // key_spec
    input wire [7:0] at, stored,
    input wire [1:0] owed,                          // owed_writes
    input wire       ram_write,                     // the design
    input wire [8:0] ram_address,
    input wire [7:0] read_data
);
    `include "key_codes.svh"
    `include "key/owed.svh"

    wire [8:0] wanted = {!decoy, at};
    wire       exists = !decoy || (at[7:6] != SCRATCHPAD && at[5:4] != 0);
    wire       is_code = ram_address[8:6] == 3'b011 || ram_address[8:3] == 'h80 / 8;

    // The solver picks `place` freely, so what is proved for it holds for every offset.
`ifdef memory_reads
    wire port_here = ram_address[5:0] == place, spec_here = at[5:0] == place;
`else
    wire port_here = 1, spec_here = 1;
`endif

    reg       read_wanted = 0, read_code = 0, unchanged = 0;
    reg [8:0] old_wanted;
    reg [7:0] old_stored, code;

    always @(posedge clk) begin
        read_wanted <= started && port_here && !ram_write && owed == NOTHING &&
                       ram_address == wanted && exists;
        read_code <= started && port_here && !ram_write && is_code;
        unchanged <= started && spec_here && !stores && !wipes && !copies;
        code <= selector_byte(ram_address[6] ? ram_address[5:3] : WHOLE, ram_address[2:0]);
        {old_wanted, old_stored} <= {wanted, stored};
    end

    always @* begin
        if (read_wanted) reads_what_is_stored: assert (read_data == old_stored);
        if (read_code) reads_the_code: assert (read_data == code);
        if (unchanged && wanted == old_wanted) stored_stays: assert (stored == old_stored);
    end
endmodule
