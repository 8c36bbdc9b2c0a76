export const BIOSNOOP = `TIME(s)     COMM           PID    DISK    T SECTOR     BYTES  QUE(ms) LAT(ms)
1.000200    Web Content    77     sda     R 8          4096      0.01    0.20
1.000500                   0      sdb     W 16         512       0.00    0.10
Possibly lost 3 samples
1.000900    "a b c         78     sda     R 24         4096      0.02    0.60
^C
`;
export const IOSNOOP = `Tracing block I/O. Ctrl-C to end.
STARTs         ENDs           COMM             PID    TYPE DEV      BLOCK        BYTES     LATms
50.000000      50.000200      Web Content      77     R    8,0      8            4096       0.20
50.000400      50.000500      <idle>           0      WS   8,16     16           512        0.10
^C50.000300    50.000900      tar              78     R    8,0      24           4096       0.60

Ending tracing...
`;
