// The journal's state as text, for the wave layout.
localparam logic [119:0] JOURNAL_STATES[20] = '{
    "WAKE", "WAKING", "IDENTIFY", "START_SCAN", "SCAN", "CHECK", "ADOPT", "SCAN_ON", "LOAD",
    "RESTORE", "NEXT_SLOT", "BLANK_CHECK", "ERASE", "IDLE", "CAPTURE", "DECIDE", "PROGRAM_MEMORY",
    "PROGRAM_TRAILER", "VERIFY", "FAULT"
};

wire [119:0] journal_state = JOURNAL_STATES[probe.chip.control.state];
