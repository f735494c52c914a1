// The phases of link_monitor.
localparam [2:0] POWER_UP = 0,  // after rst, until the line is high
                 IDLE = 1,
                 SLOT = 2,
                 RESET = 3,     // a presence pulse is owed, once the line is high
                 ANSWER = 4;    // our presence pulse, and other chips'
