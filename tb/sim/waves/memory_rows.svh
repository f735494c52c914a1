// The key's memory in rows of eight bytes. memory_C8 holds C8h to CFh, with C8h on the left.
`define ROW(at) wire [63:0] memory_``at = { \
    `MEMORY('h``at + 0), `MEMORY('h``at + 1), `MEMORY('h``at + 2), `MEMORY('h``at + 3), \
    `MEMORY('h``at + 4), `MEMORY('h``at + 5), `MEMORY('h``at + 6), `MEMORY('h``at + 7)};

`ROW(00) `ROW(08) `ROW(10) `ROW(18) `ROW(20) `ROW(28) `ROW(30) `ROW(38)
`ROW(40) `ROW(48) `ROW(50) `ROW(58) `ROW(60) `ROW(68) `ROW(70) `ROW(78)
`ROW(80) `ROW(88) `ROW(90) `ROW(98) `ROW(A0) `ROW(A8) `ROW(B0) `ROW(B8)
`ROW(C0) `ROW(C8) `ROW(D0) `ROW(D8) `ROW(E0) `ROW(E8) `ROW(F0) `ROW(F8)
