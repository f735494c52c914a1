// The key's states as text, for the wave layout.

// The line as the key sees it, without the noise that tests put on it while a hosted key is paused.
logic last_dq;
always @(posedge clk) if (`CORE.ce) last_dq <= `CORE.dq_in;
wire dq = `CORE.ce ? `CORE.dq_in : last_dq;

`define IN(name) `CORE.link.state == `CORE.link.name ? `"name`" :
wire [63:0] link_state =
    `IN(IDLE) `IN(SLOT) `IN(SAMPLED) `IN(RESET) `IN(PRESENCE) `IN(TAIL) "CONTACT";

wire [87:0] field =
    `CORE.rom.in_command ? "ROM_COMMAND" : `CORE.rom.in_code ? "ROM_CODE" :
    `CORE.rom.selected ? "FUNCTION" : `CORE.command.in_address ? "ADDRESS" :
    `CORE.command.in_complement ? "COMPLEMENT" : `CORE.functions.in_send_id ? "SEND_ID" :
    `CORE.functions.in_selector ? "SELECTOR" : `CORE.functions.in_offer ? "OFFER" :
    `CORE.functions.in_sweep ? "SWEEP" : `CORE.functions.in_transfer ? "TRANSFER" : "SILENT";

// The ROM command's name shows from the command's byte to the end of the ROM code.
logic [7:0] rom_byte = 8'h00;
always @(posedge clk) begin
    if (`CORE.restart) rom_byte <= 8'h00;
    else if (`CORE.rom.in_command && in_byte) rom_byte <= byte_value;
end
wire [79:0] rom_command =
    field != "ROM_COMMAND" && field != "ROM_CODE" ? "-" :
    rom_byte == 8'h33 ? "READ_ROM" : rom_byte == 8'h55 ? "MATCH_ROM" :
    rom_byte == 8'hCC ? "SKIP_ROM" : rom_byte == 8'hF0 ? "SEARCH_ROM" : "-";

// The memory function's name shows from its address byte until the key falls silent.
wire [127:0] memory_function =
    field == "ROM_COMMAND" || field == "ROM_CODE" || field == "FUNCTION" || field == "SILENT" ? "-" :
    `CORE.command.copies ? "COPY_SCRATCHPAD" : `CORE.command.sets_password ? "WRITE_PASSWORD" :
    `CORE.command.on_scratchpad ? (`CORE.command.writes ? "WRITE_SCRATCHPAD" : "READ_SCRATCHPAD") :
    `CORE.command.writes ? "WRITE_SUBKEY" : "READ_SUBKEY";
