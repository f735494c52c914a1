// An unpacked bitstream, `chip`, with its pins behind a probe's ports. See board.c for the bits.
module board_probe (
    input  logic            clk,
    output bit [95:0]       state,
    input  longint unsigned identity,
    input  longint unsigned pins
);
    wire dq, load_on, led_activity, led_unsaved, flash_cs_n, flash_sck, flash_mosi;
    wire field_clk = pins[1];
    wire flash_miso = pins[2];
    wire unused = &{identity, pins[63:3]};

    // A driven high wins in simulation, so a pad that is not open-drain would hide the master.
    pullup (dq);
    assign dq = pins[0] ? 1'b0 : 1'bz;

    chip fpga (.*);

    assign state = 96'({flash_mosi, flash_sck, flash_cs_n, led_unsaved, led_activity, load_on, dq});
endmodule
