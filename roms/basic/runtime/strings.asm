; Strings, and numbers as text. A string in memory ends with a CR.

; Routine: prints the text at P1, up to its closing quote.
print_quoted:
        LD      @1(P1)
        XRI     QUOTE
        JZ      TO_CALLER(P3)
        XRI     QUOTE ^ CR
        JZ      no_closing_quote
        XRI     CR
        PUT
        JMP     print_quoted

; Routine: prints the string at P1. AC is 0 if a key cut it short.
print_string:
        LD      @1(P1)
        XRI     CR
        JZ      .ended
        XRI     CR
        PUT
        TEST_KEYBOARD
        JNZ     print_string
        JMP     TO_CALLER(P3)
.ended: LDI     CR
        JMP     TO_CALLER(P3)

; Stores the text at P1, up to its closing quote, at the address in HELD.
store_quoted:
        LOAD_POINTER P3, HELD
.next:  LD      @1(P1)
        XRI     QUOTE
        JZ      .closed
        XRI     QUOTE ^ CR
        JZ      .open
        XRI     CR
        ST      @1(P3)
        JMP     .next
.closed:
        LDI     CR
        ST      0(P3)
        RESTORE_GATE
        JMP     TO_FINISH(P3)
.open:  RESTORE_GATE
no_closing_quote:
        FAIL    quote_message

; Copies the string at P1 to the address in HELD, then goes on from SAVED.
copy_string:
        LOAD_POINTER P3, HELD
.next:  LD      @1(P1)
        ST      @1(P3)
        XRI     CR
        JZ      .done
        TEST_KEYBOARD                   ; a string that overlaps its copy never ends
        JNZ     .next
.done:  RESTORE_GATE
        CALL    swap_text
        JMP     TO_FINISH(P3)

DIGITS          = SCRATCH               ; five, the lowest first
DIGIT_AT        = SCRATCH + 5           ; a displacement from P2
TRAILER         = SCRATCH + 6           ; printed after the number, unless it is 0

; Routine: prints VALUE after a blank or minus sign, then a blank.
print_number:
        LD      VALUE + 1(P2)
        JP      .positive
        NEGATE  VALUE
        LDI     '-'
        JMP     .sign
.positive:
        LDI     BLANK
.sign:  PUT
        LDI     BLANK
        JMP     print_with_trailer

; Routine: prints the digits of VALUE alone.
print_digits:
        LDI     0
print_with_trailer:
        ST      TRAILER(P2)
        LDI     DIGITS - 1
        ST      DIGIT_AT(P2)
.divide_by_ten:
        LDI     16
        ST      BITS_LEFT(P2)
        LDI     0
        XAE
.bit:   CCL
        LD      VALUE(P2)
        ADD     VALUE(P2)
        ST      VALUE(P2)
        LD      VALUE + 1(P2)
        ADD     VALUE + 1(P2)
        ST      VALUE + 1(P2)
        LDE
        ADE
        XAE
        LDI     9 + 1
        CAE
        JP      .next_bit
        LDI     -10
        ADE
        XAE
        ILD     VALUE(P2)
.next_bit:
        DLD     BITS_LEFT(P2)
        JNZ     .bit
        ILD     DIGIT_AT(P2)
        XAE
        ORI     '0'
        ST      E(P2)
        LD      VALUE(P2)
        OR      VALUE + 1(P2)
        JNZ     .divide_by_ten
.print: LD      DIGIT_AT(P2)
        XAE
        LD      E(P2)
        PUT
        DLD     DIGIT_AT(P2)
        XRI     DIGITS - 1
        JNZ     .print
        LD      TRAILER(P2)
        JZ      TO_CALLER(P3)
        PUT
        JMP     TO_CALLER(P3)
