// What only a lexer's own rules can say: modes, `more`, `type`, a skipped rule that wins over a
// token, and a rule that ends by calling itself. `DATE` overlaps `CODE`, so its code is in parts.
grammar Modes;
options { caseInsensitive = true; }

page : (TEXT | tag)* EOF ;
tag  : OPEN ((value COMMA)* value | NAME COMMA tag | LET NAME) CLOSE ;
value : NAME | STRING | DATE | CODE ;

REMARK : '#' ~[\n]* ('\n' | EOF) -> skip ;
OPEN   : '{' -> pushMode(TAG) ;
TEXT   : ~[{}]+ ;

mode TAG;
INNER  : '{' -> type(OPEN), pushMode(TAG) ;
CLOSE  : '}' -> popMode ;
LEAVE  : '!' -> skip, popMode, popMode ;
COMMA  : ',' ;
LET    : 'let' ;
NAME   : [a-z] NAME? ;
DATE   : [0-9] [0-9]? '.' [0-9] [0-9]? '.' [0-9]+ ;
CODE   : [0-9] [0-9.]* ;
QUOTE  : '"' -> more, mode(QUOTED) ;
BLANK  : ' '+ -> channel(HIDDEN) ;

mode QUOTED;
STRING : '"' -> mode(TAG) ;
PART   : . -> more ;
