10 REM The hailstone sequence: halve an even number,
20 REM triple an odd one and add 1, and stop at 1.
30 INPUT n
40 PRINT n
50 IF n <= 1 THEN 110
60 IF n / 2 * 2 = n THEN 90
70 LET n = 3 * n + 1
80 GOTO 40
90 LET n = n / 2
100 GOTO 40
110 END
