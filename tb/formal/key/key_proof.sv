`ifdef memory_claims
`define follows_place
`elsif secret_memory
`define follows_place
`endif

// The whole of iz1991, or of iz1991_stored, beside its specification. Each module below makes some
// assertions, and parts.txt says which part proves them. A macro is defined for the design, and for
// each module that is being proved.
module key_proof #(
    parameter integer CLK_HZ = 12_000_000,
    parameter [55:0]  ROM_ID = 56'bx,  // x: any
    parameter [5:0]   PLACE = 6'bx
) (
    input  wire        clk, rst, dq_in, flash_miso,
    input  wire [7:0]  elsewhere,  // `stored`, at every offset other than `place`
    output wire        dq_pull,

    // For secrecy_proof, in the order of the modules that they come from.
    output reg  [55:0] rom_id,
    output reg  [5:0]  place,
    output reg         started,  // memory has its first contents
    output wire        send_zero,
    output wire [23:0] seen,
    output wire [15:0] t,
    output wire [2:0]  phase,
    output wire        line, zero, reset, slot_ends, line_bit,
    output wire [8:0]  ruled_out,
    output wire [7:0]  at, stored, received,
    output wire [7:0]  heard, rom_command, rom_crc, command, address, offer_crc,
    output wire [5:0]  count,
    output wire [3:0]  field,
    output wire [1:0]  search_slot,
    output wire        decoy, accepted, stores, wipes, copies, wrong,
    output wire [31:0] bytes,
    output wire [4:1]  late,
    output wire        lingering, answer
);
    `include "key_codes.svh"
    `include "key/link_times.svh"

    // To show that CONTENTS reaches the RAM, each byte holds its own address. The proof at 100 MHz
    // uses the complement, so that each bit is tried both ways. For all other claims, ram_words lets
    // the memory start with any contents.
`ifdef trace
    localparam INVERTS = 0;
`else
    localparam INVERTS = CLK_HZ == 100_000_000;
`endif
    function automatic [2047:0] addresses(input from_the_left);
        for (integer a = 0; a < 256; a++)
            addresses[8 * (from_the_left ? 255 - a : a) +: 8] = INVERTS ? ~a : a;
    endfunction

    // The design's signals, for the lemmas.
    wire [41:0] array_ports;
    wire [12:0] cycles;
    wire [9:0]  state;
    wire [8:0]  ram_address;
    wire [7:0]  write_data, read_data, data, crc;
    wire [5:0]  pulses;
    wire [5:0]  samples;
    wire [3:0]  steps, decoded;
    wire [2:0]  link_state, bit_index, byte_index, block, start_index;
    wire [1:0]  synchroniser, bank, sends;
    wire        ready, restores, level, restart, bit_done, bit_value, ram_write;
    wire        searching, whole, barred;
    wire        off = rst || !ready, idle = pulses == 0;

    assign cycles[12:$clog2(STEP)] = 0;
    assign samples[5:$clog2(SETTLE)] = 0;

    initial {rom_id, place, started} = {ROM_ID, PLACE, 1'b0};
    always @(posedge clk) {rom_id, place} <= {rom_id, place};

`ifdef memory_claims
    wire [4095:0] first;
`endif
`ifdef iz1991_stored
    always @(posedge clk) if (!off) started <= 1;
    always @* if (started) assume (!rst);  // it comes once, after power-up

    wire [4:0] journal_state;
    restoring restoring (.*);

    iz1991_stored #(.CLK_HZ(CLK_HZ), .CONTENTS(addresses(1))) key (
        .flash_miso, .ready(ready), .\buffer.restores (restores),
`ifdef restoring
        .\control.state (journal_state),
`endif
`ifdef memory_claims
        .\buffer.ram.bytes.first (first), .\buffer.ram.bytes.ports (array_ports),
`endif
`else
    always @(posedge clk) started <= 1;
    assign ready = 1;

    iz1991 #(.CLK_HZ(CLK_HZ), .CONTENTS(addresses(1))) key (
`ifdef memory_claims
        .\ram.bytes.first (first), .\ram.bytes.ports (array_ports),
`endif
`endif
        .\core.ram_address (ram_address), .\core.ram_write (ram_write),
        .\core.ram_write_data (write_data), .\core.ram_read_data (read_data),

        .\core.link.state (link_state), .\core.link.level (level), .\core.link.steps (steps),
        .\core.link.delay.cycles (cycles[$clog2(STEP)-1:0]),
        .\core.link.filter.samples (samples[$clog2(SETTLE)-1:0]),
        .\core.link.filter.synchroniser (synchroniser), .\core.link.send_zero (send_zero),
        .\core.link.restart (restart), .\core.link.bit_done (bit_done),
        .\core.link.bit_value (bit_value),

        .\core.byte_done (pulses[5]), .\core.advance (pulses[4]), .\core.field_done (pulses[3]),
        .\core.functions.fetch (pulses[2]), .\core.load (pulses[1]),
        .\core.functions.retry (pulses[0]),
        .\core.in_command (state[0]), .\core.in_code (state[1]), .\core.selected (state[2]),
        .\core.in_address (state[3]), .\core.in_complement (state[4]), .\core.in_send_id (state[5]),
        .\core.functions.in_selector (state[6]), .\core.functions.in_offer (state[7]),
        .\core.in_transfer (state[8]), .\core.functions.in_sweep (state[9]),
        .\core.on_scratchpad (decoded[3]), .\core.writes (decoded[2]), .\core.copies (decoded[1]),
        .\core.sets_password (decoded[0]),
        .\core.rom.searching (searching), .\core.rom.sends_bit (sends[1]),
        .\core.rom.sends_complement (sends[0]), .\core.crc8.crc (crc), .\core.wrong (barred),
        .\core.data (data), .\core.bit_index (bit_index), .\core.byte_index (byte_index),
        .\core.functions.bank (bank), .\core.functions.block (block),
        .\core.seek_index (start_index), .\core.functions.whole (whole),

        .clk, .rst, .rom_id, .dq_in, .dq_pull
    );

    wire [63:0] words;
    wire [8:0]  age;
    wire [7:0]  owed_value, carried;
    wire [5:0]  owed_from, owed_to;
    wire [1:0]  owed, owed_bank;
    wire [2:1]  fetched;
    wire        sends_zero;

    // The specification: from the pin to slots, and from slots to answers and memory.
    link_monitor #(CLK_HZ) link_monitor (.*);
    key_spec key_spec (.*);
    memory_spec memory_spec (.first_bytes(words[63:32]), .*);

`ifdef follows_place
    wire [7:0] here = bytes >> {at[7:6], 3'd0};
    assign stored = decoy ? decoy_pattern(at) : at[5:0] == place ? here : elsewhere;
`else
    assign stored = elsewhere;
`endif

    link_invariants #(CLK_HZ) link_invariants (.*);
    link_events link_events (.*);
    early_answer early_answer (.*);
    owed_writes owed_writes (.*);
    memory_reads memory_reads (.*);

    // No other part assumes these.
`ifdef link_claims
    link_claims #(CLK_HZ) link_claims (.*);
`endif
`ifdef logic_invariants
    logic_invariants logic_invariants (.*);
`endif
`ifdef memory_claims
    ram_words ram_words (.*);
    memory_claims memory_claims (.has_contents(first[4095:2048] == addresses(0)), .*);
`endif
endmodule
