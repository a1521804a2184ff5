; Error messages. TARGET is the message's place in `messages`.
;
; No line number is kept while a program runs. It is found here, from where P1 is.

report_error:
        ILD     MODE(P2)
        JZ      .find_line
        JP      .print
        CALL    swap_text               ; P1 was in an answer to INPUT
.find_line:
        CALL    first_line
.line:  CCL                             ; does this line start before SAVED?
        XPAL    P1
        XAE
        LDE
        XPAL    P1
        LD      SAVED(P2)
        CAE
        XPAH    P1
        XAE
        LDE
        XPAH    P1
        LD      SAVED + 1(P2)
        CAE
        ANI     0x80
        JNZ     .print
        LD      0(P1)
        ST      VALUE + 1(P2)
        LD      1(P1)
        ST      VALUE(P2)
        LD      LINE_LENGTH(P1)
        XAE
        LD      @E(P1)
        LDE
        JZ      .print                  ; only a damaged program has such lengths
        JP      .line

.print: NEW_LINE
        LDI     H(messages)
        XPAH    P1
        LDI     L(messages)
        XPAL    P1
        LD      TARGET(P2)
        XAE
        LD      @E(P1)
.letter:
        LD      0(P1)
        ANI     0x7F
        PUT
        LD      @1(P1)
        JP      .letter
        LD      TARGET(P2)
        JZ      .place
        SAY
        .BYTE   " ERRO", 'R' + LAST
.place: DLD     MODE(P2)
        JZ      TO_READY(P3)
        SAY
        .BYTE   " A", 'T' + LAST
        CALL    print_number
        JMP     TO_READY(P3)

messages:
break_message:  .BYTE   "BR", 'K' + LAST        ; first, as it alone is no error
area_message:   .BYTE   "ARE", 'A' + LAST
char_message:   .BYTE   "CHA", 'R' + LAST
zero_message:   .BYTE   "DIV", '0' + LAST
quote_message:  .BYTE   "END", QUOTE + LAST
for_message:    .BYTE   "FO", 'R' + LAST
nest_message:   .BYTE   "NES", 'T' + LAST
next_message:   .BYTE   "NEX", 'T' + LAST
nogo_message:   .BYTE   "NOG", 'O' + LAST
return_message: .BYTE   "RTR", 'N' + LAST
syntax_message: .BYTE   "SNT", 'X' + LAST
stmt_message:   .BYTE   "STM", 'T' + LAST
until_message:  .BYTE   "UNT", 'L' + LAST
value_message:  .BYTE   "VAL", 'U' + LAST
