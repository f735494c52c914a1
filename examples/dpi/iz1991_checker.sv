// SPDX-License-Identifier: MIT
// Runs libizkey as the reference model for an iz1991_hosted, and stops the simulation in the first
// cycle in which their dq_pull differs. Connect each port to the key's port of the same name.
// DPI calls the library's own functions, so there is no C or C++ to compile: just link libizkey.
`default_nettype none

module iz1991_checker #(
    parameter integer CLK_HZ = 12_000_000
) (
    input wire        clk, ce, rst,
    input wire [55:0] rom_id,
    input wire        dq_in, dq_pull,
    input wire [7:0]  host_address,
    input wire        host_write,
    input wire [7:0]  host_write_data
);
    // As in izkey.h. An izkey_key is 1,024 bytes, aligned for 64-bit words.
    typedef longint izkey_key[128];
    import "DPI-C" function int izkey_init(output izkey_key key, input int clock_hz, input longint id,
                                           input byte bytes[256]);
    import "DPI-C" function void izkey_reset(inout izkey_key key);
    import "DPI-C" function bit izkey_tick(inout izkey_key key, input bit level);
    import "DPI-C" function void izkey_read_memory(input izkey_key key, output byte bytes[256]);

    izkey_key model;
    bit       model_pulls;
    byte      memory[256];  // what the model will start with
    bit [1:0] levels;       // the line in the last two enabled cycles of rst
    longint   cycles = 0;   // compared so far

    enum {BEFORE_RST, LOADING, RUNNING} phase = BEFORE_RST;

    // The model is software, so its variables take blocking assignments.
    // verilator lint_off BLKSEQ

    // The key's synchroniser follows the line during rst, but a new model has never seen the line.
    // The tick shows it the level, and the reset undoes all else that the tick did.
    function automatic void line_up();
        if (levels[0] != levels[1]) $fatal(1, "the line must be steady in the last two enabled cycles of rst");
        if (izkey_init(model, CLK_HZ, 64'(rom_id), memory) != 0) $fatal(1, "libizkey refuses CLK_HZ");
        void'(izkey_tick(model, levels[0]));
        izkey_reset(model);
        model_pulls = 1'b0;
    endfunction

    always @(posedge clk) begin
        if (phase == LOADING && !rst) begin
            line_up();
            phase = RUNNING;
        end
        if (phase == RUNNING) begin
            if (dq_pull !== model_pulls)
                $fatal(1, "after %0d cycles dq_pull is %b in the design and %b in libizkey", cycles, dq_pull, model_pulls);
            cycles++;
            if (rst) izkey_read_memory(model, memory);  // rst keeps the memory
            else if (ce) model_pulls = izkey_tick(model, dq_in);
        end
        if (rst) begin
            phase = LOADING;
            if (host_write) memory[host_address] = host_write_data;
            if (ce) levels = {levels[0], dq_in};
        end
    end
    // verilator lint_on BLKSEQ

    final $display("%m compared dq_pull with libizkey in %0d cycles.", cycles);
endmodule

`default_nettype wire
