// The kinds of write that the key has still to make (see owed_writes). They go to each offset from
// `owed_from` to `owed_to` in `owed_bank`.
localparam [1:0] NOTHING = 0,
                 FILL = 1,   // `owed_value`
                 MOVE = 2,   // the scratchpad's byte, and then
                 ERASE = 3;  // a zero in the scratchpad
