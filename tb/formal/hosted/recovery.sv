// What rst, `ce` and the host's port do to the hosted key. It starts with any registers and any
// memory, so a claim about the proof's first cycles holds for cycles at any time. The iz1991 that it
// is compared with has just been powered up.
module recovery (
    input wire         clk, ce, rst, dq_pull, host_write, changed,
    input wire [7:0]   host_address, host_write_data, host_read_data,
    input wire [15:0]  read_addresses, read_bytes,                // the hosted key's array
    input wire [7:0]   write_address, write_enable, write_data,
    input wire [112:0] registers,                                 // all that `ce` must hold
    input wire         alike, hosted_at_rest, plain_at_rest, same_sample
);
    // A model of the memory array, for the byte at one address. The solver picks the address.
    reg  [7:0] at, word;
    wire [7:0] written = write_address == at ? write_enable : 8'h00;
    wire [7:0] next_word = (word & ~written) | (write_data & written);

    always @(posedge clk) {at, word} <= {at, next_word};
    always @* for (integer port = 0; port < 2; port++)
        if (read_addresses[8 * port +: 8] == at) assume (read_bytes[8 * port +: 8] == word);

    reg         held = 1;    // rst has been high so far
    reg [4:0]   cycles = 0;  // enabled ones, up to 16
    reg         asked = 0, was_paused = 0, took_rst = 0, old_pull;
    reg [112:0] old_registers;

    always @(posedge clk) begin
        held <= held && rst;
        if (ce && cycles < 16) cycles <= cycles + 1;
        asked <= host_address == at;
        {was_paused, old_pull, old_registers} <= {!ce, dq_pull, registers};
        if (ce) took_rst <= rst;
    end

    always @* begin
        if (held && cycles >= 16) as_just_reset: assert (alike);
        if (rst) only_the_host_stores: assert (!changed &&
            next_word == (host_write && host_address == at ? host_write_data : word));
        else changed_shows_each_store: assert (write_enable == {8{changed}});
        if (asked) host_reads_memory: assert (host_read_data == word);
        if (took_rst) rst_releases_the_line: assert (!dq_pull);
        if (was_paused) pause_holds_the_pin: assert (dq_pull == old_pull);
        if (was_paused) pause_holds_each_register: assert (registers == old_registers);

        // Invariants.
        if (held) fresh_key_rests: assert (plain_at_rest);
        if (held && cycles >= 1) after_one_cycle: assert (hosted_at_rest && same_sample);
        if (held && cycles >= 2) after_two_cycles: assert (alike);
    end
endmodule
