// The key's states as text, for the wave layout.
`define CORE probe.chip.core

wire dq = pins[0];

wire [63:0] link_state =
    `CORE.link.waiting ? (`CORE.link.answering ? "RESET" : "IDLE") :
    `CORE.link.blind ? (`CORE.link.answering ? "PRESENCE" : "SLOT") :
    `CORE.link.answering ? "TAIL" : "SAMPLED";

wire [87:0] field =
    `CORE.rom.in_command ? "ROM_COMMAND" : `CORE.rom.in_code ? "ROM_CODE" :
    `CORE.rom.selected ? "FUNCTION" : `CORE.command.in_address ? "ADDRESS" :
    `CORE.command.in_complement ? "COMPLEMENT" : `CORE.functions.in_send_id ? "SEND_ID" :
    `CORE.functions.in_selector ? "SELECTOR" : `CORE.functions.in_offer ? "OFFER" :
    `CORE.functions.in_sweep ? "SWEEP" : `CORE.functions.in_transfer ? "TRANSFER" : "SILENT";

logic [7:0] last_byte = 8'h00;
always @(posedge clk) if (`CORE.shifter.byte_done) last_byte <= `CORE.shifter.data;
