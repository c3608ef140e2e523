10 rem Euclid's algorithm. Keywords may be in any case.
20 let a = 1071
30 let b = 462
40 if b = 0 then 100
50 print a, "=", a / b, "*", b, "+", a - a / b * b
60 let rest = a - a / b * b
70 let a = b
80 let b = rest
90 goto 40
100 print "The greatest common divisor is", a
