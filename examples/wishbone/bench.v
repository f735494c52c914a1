// SPDX-License-Identifier: MIT
// Loads, pauses and saves a key through its Wishbone port, as a processor's driver would. It runs in
// a folder that holds key.vh and key.memh, from `izkey convert`, and writes saved.memh there.
`timescale 1ns / 1ps
`default_nettype none

module bench;
    `include "key.vh"  // IZKEY_ROM_ID
    localparam integer CLK_HZ = 8_000_000;
    localparam [8:0] CONTROL = 9'h100, CHANGED = 9'h101, ROM_ID = 9'h108;
    localparam [7:0] RUN = 8'h00, PAUSE = 8'h02;

    reg clk = 1'b0;
    initial forever #(0.5e9 / CLK_HZ) clk = !clk;

    reg        rst = 1'b1, request = 1'b0, we = 1'b0;
    reg  [8:0] address = 9'h000;
    reg  [7:0] write_data = 8'h00;
    wire [7:0] read_data;
    wire       ack, key_pulls, master_pulls;
    wire       dq = !(key_pulls || master_pulls);

    iz1991_wishbone #(.CLK_HZ(CLK_HZ)) key (
        .clk_i(clk), .rst_i(rst), .cyc_i(request), .stb_i(request), .we_i(we), .adr_i(address),
        .dat_i(write_data), .dat_o(read_data), .ack_o(ack), .dq_in(dq), .dq_pull(key_pulls)
    );
    onewire_master master (.dq_in(dq), .dq_pull(master_pulls));

    // One bus cycle. It ends at the first rising edge with ack high, and leaves what it read in `answer`.
    reg [7:0] answer;
    task transfer(input is_write, input [8:0] at, input [7:0] value);
        begin
            @(negedge clk) {request, we, address, write_data} = {1'b1, is_write, at, value};
            while (ack !== 1'b1) @(negedge clk);
            answer = read_data;
            @(negedge clk) request = 1'b0;
        end
    endtask

    task write(input [8:0] at, input [7:0] value);
        transfer(1'b1, at, value);
    endtask

    task read(input [8:0] at);
        transfer(1'b0, at, 8'h00);
    endtask

    reg [7:0]  loaded [0:255], saved [0:255];
    reg [55:0] rom_id;
    reg        present;
    integer    i;

    initial begin
        // Load. The bus's reset has set LOAD.
        $readmemh("key.memh", loaded);
        @(posedge clk) @(negedge clk) rst = 1'b0;
        for (i = 0; i < 256; i = i + 1) write(i[8:0], loaded[i]);
        for (i = 0; i < 7; i = i + 1) write(ROM_ID + i[8:0], IZKEY_ROM_ID[8 * i +: 8]);
        write(CONTROL, RUN);
        #300_000;  // the key sends a presence pulse, as if it had touched the reader

        // Pause in the middle of Read ROM. The paused key misses a reset, and goes on where it stopped.
        master.rom_command(8'h33);
        for (i = 0; i < 3; i = i + 1) master.read_byte(rom_id[8 * i +: 8]);
        write(CONTROL, PAUSE);
        master.reset(present);
        if (present !== 1'b0) $fatal(1, "the paused key answered a reset");
        write(CONTROL, RUN);
        for (i = 3; i < 7; i = i + 1) master.read_byte(rom_id[8 * i +: 8]);
        if (rom_id !== IZKEY_ROM_ID) $fatal(1, "the ROM ID is %h, and should be %h", rom_id, IZKEY_ROM_ID);

        // The 1-Wire master inverts the scratchpad's first byte.
        read(CHANGED);
        if (answer !== 8'h00) $fatal(1, "CHANGED is set before the key has stored a byte");
        master.data[0] = ~loaded['hC0];
        master.write_scratchpad(6'h00, 6'h00);
        #100_000 read(CHANGED);
        if (answer !== 8'h01) $fatal(1, "CHANGED is clear after the key has stored a byte");

        // Save, and start again if the key stores a byte meanwhile.
        while (answer[0]) begin
            write(CHANGED, 8'h00);
            for (i = 0; i < 256; i = i + 1) begin
                read(i[8:0]);
                saved[i] = answer;
            end
            read(CHANGED);
        end
        for (i = 0; i < 256; i = i + 1)
            if (saved[i] !== (i == 'hC0 ? ~loaded[i] : loaded[i])) $fatal(1, "saved byte %h is wrong", i[7:0]);
        $writememh("saved.memh", saved);
        $display("The key was loaded, paused and saved through the bus.");
        $finish;
    end

    initial begin
        repeat (20) #1_000_000;
        $fatal(1, "the bench is not done after 20 ms");
    end
endmodule

`default_nettype wire
