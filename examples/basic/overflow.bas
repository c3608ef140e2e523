10 REM Squares a number until it no longer fits in 64 bits.
20 LET n = 2
30 PRINT n
40 LET n = n * n
50 GOTO 30
