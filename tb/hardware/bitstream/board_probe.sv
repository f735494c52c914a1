// An unpacked bitstream, `chip`, with its pins behind a probe's ports. See board.c for the bits.
module board_probe (
    input  logic            clk,
    output bit [95:0]       state,
    input  longint unsigned identity,
    input  longint unsigned pins
);
    wire dq, dq_pull, load_on, led_activity, led_unsaved, flash_cs_n, flash_sck, flash_mosi;
    wire master_pulls = pins[0];
    wire flash_miso = pins[2];
    wire has_shifter = pins[3];
    wire unused = &{identity, pins[63:4]};

    // If a wire took this clock from `pins`, newer Verilators would treat all of `pins` as a clock, and
    // change the C interface. A cycle starts with the falling edge, so the register adds no delay.
    bit field_clk;
    always @(negedge clk) field_clk <= pins[1];

    // A level shifter joins dq to the line both ways. The two-pin front end only lets it listen.
    wire outside_pulls = master_pulls || (dq_pull && !has_shifter);
    wire line = has_shifter ? dq : !outside_pulls;

    // A driven high wins in simulation, so a pad that is not open-drain would hide the master.
    pullup (dq);
    assign dq = outside_pulls ? 1'b0 : 1'bz;

    chip fpga (.*);

    assign state = 96'({flash_mosi, flash_sck, flash_cs_n, led_unsaved, led_activity, load_on, line});
endmodule
