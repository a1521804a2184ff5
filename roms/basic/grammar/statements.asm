; Statements. One that jumps or loops checks that its text has ended before it
; acts; an assignment or PRINT acts first.

statement:
        READ_NONBLANK
        LD      0(P1)
        XRI     '='
        JNZ     .longer
        CCL                             ; the commonest statement by far: "V="
        LD      -1(P1)
        ADI     -'A'
        JP      .letter
.longer:
        LD      @-1(P1)
        LD      1(P1)
        ANI     0x40                    ; every keyword has a letter here
        JNZ     keyword_statement
        JMP     assignment
.letter:
        XAE
        LDE
        ADI     -26 - 1
        JP      TO_SYNTAX_ERROR(P3)
        LDE
        ADE
        ADI     VARIABLES - WORKSPACE
        ST      TARGET(P2)
        LD      @1(P1)
        CALL    expression
; Ends a statement by storing VALUE in the variable TARGET.
assign_and_finish:
        STORE_VARIABLE
        JMP     TO_FINISH(P3)

assignment:
        CHOOSE
        WHEN    "@", let_byte
        WHEN    "$", let_string
        WHEN    "STAT", let_status
        WHEN    "PAGE", let_page
        OTHERWISE .variable
.variable:
        CALL    variable
        CALL    equals_expression
        JMP     assign_and_finish

; Those that loops use most come first.
keyword_statement:
        CHOOSE
        WHEN    "NEXT", next_statement
        WHEN    "IF", if_statement
        WHEN    "GOTO", goto_statement
        WHEN    "GOSUB", gosub_statement
        WHEN    "RETURN", return_statement
        WHEN    "UNTIL", until_statement
        WHEN    "@", let_byte
        WHEN    "LET", let_statement
        WHEN    "PR", pr_statement
        WHEN    "REM", skip_line
        WHEN    "FOR", for_statement
        WHEN    "DO", do_statement
        WHEN    "GO", go_statement
        WHEN    "INPUT", input_statement
        WHEN    "LINK", link_statement
        WHEN    "END", end_statement
        OTHERWISE assignment

; LET may come once before any statement.
let_statement:
        CHOOSE
        WHEN    "LET", syntax_error
        OTHERWISE statement

let_byte:
        CALL    factor
        CALL    hold_value
        CALL    equals_expression
        JUMP    poke

let_string:
        CALL    factor
        CALL    hold_value
        CHOOSE
        WHEN    "=", .source
        OTHERWISE syntax_error
.source:
        CHOOSE
        WHEN    QUOTE, store_quoted
        WHEN    "$", .from_memory
        OTHERWISE syntax_error
.from_memory:
        CALL    factor
        CALL    point_at_value
        JUMP    copy_string

let_status:
        CALL    equals_expression
        JUMP    set_status

let_page:
        CALL    equals_expression
        CALL    expect_end
        JUMP    go_to_page

if_statement:
        CALL    expression
        LD      VALUE(P2)
        OR      VALUE + 1(P2)
        JZ      TO_SKIP_LINE(P3)
        LD      0(P1)
        XRI     'T'
        JNZ     TO_STATEMENT(P3)
        CHOOSE
        WHEN    "THEN", statement
        OTHERWISE statement

go_statement:
        CHOOSE
        WHEN    "SUB", gosub_statement
        WHEN    "TO", goto_statement
        OTHERWISE syntax_error

goto_statement:
        CALL    expression
        CALL    expect_end
        JUMP    go_to_line

gosub_statement:
        CALL    expression
        CALL    expect_end
        JUMP    enter_subroutine

return_statement:
        CALL    expect_end
        JUMP    leave_subroutine

do_statement:
        ONLY_IN_PROGRAM
        CALL    expect_end
        JUMP    open_do

until_statement:
        ONLY_IN_PROGRAM
        CALL    expression
        CALL    expect_end
        JUMP    close_do

for_statement:
        ONLY_IN_PROGRAM
        CALL    variable
        CALL    equals_expression
        CALL    hold_value
        CHOOSE
        WHEN    "TO", .limit
        OTHERWISE syntax_error
.limit: CALL    expression
        CALL    hold_value
        LDI     1
        ST      VALUE(P2)
        LDI     0
        ST      VALUE + 1(P2)
        CHOOSE
        WHEN    "STEP", .step
        OTHERWISE .open
.step:  CALL    expression
.open:  CALL    expect_end
        JUMP    open_for

next_statement:
        ONLY_IN_PROGRAM
        CALL    variable
        CALL    expect_end
        JUMP    close_for

link_statement:
        CALL    expression
        CALL    expect_end
        JUMP    call_machine_code

end_statement:
        CALL    expect_end
        JMP     TO_BREAK(P3)

pr_statement:
        CHOOSE
        WHEN    "INT", print_statement
        OTHERWISE print_statement
print_statement:
        CHOOSE
        WHEN    QUOTE, .quoted
        WHEN    "$", .from_memory
        OTHERWISE .number
.quoted:
        CALL    print_quoted
        JMP     .more
.from_memory:
        CALL    factor
        CALL    point_at_value
        CALL    print_string
        CALL    swap_text
        JMP     .more
.number:
        CALL    expression
        CALL    print_number
.more:  CHOOSE
        WHEN    ",", print_statement
        WHEN    ";", finish
        OTHERWISE .end_line
.end_line:
        NEW_LINE
        JMP     TO_FINISH(P3)

; P1 goes back and forth between the variables in the program and the answer.
input_statement:
        ONLY_IN_PROGRAM
        CHOOSE
        WHEN    "$", .string
        OTHERWISE .numbers
.string:
        CALL    factor
        CALL    hold_value
        LDI     0                       ; no variable is here
        ST      TARGET(P2)
        JMP     .ask
.numbers:
        CALL    variable
.ask:   CALL    swap_text
        DLD     MODE(P2)
        JUMP    prompt

; prompt comes back here.
answer: LD      TARGET(P2)
        JNZ     .number
        ILD     MODE(P2)
        JUMP    copy_string
.number:
        CALL    expression
        STORE_VARIABLE
        CALL    swap_text
        ILD     MODE(P2)
        CHOOSE
        WHEN    ",", .another
        OTHERWISE finish
.another:
        CALL    variable
        CALL    swap_text
        DLD     MODE(P2)
        CHOOSE
        WHEN    ",", .number
        OTHERWISE syntax_error

; Routine: leaves P1 on the colon or CR that must come next.
; Every loop passes here or through `finish`, so BREAK can stop any program.
expect_end:
        LD      0(P1)
        XRI     CR
        JZ      .ended
        XRI     CR ^ ':'
        JZ      .ended
        LD      @1(P1)
        XRI     BLANK
        JZ      expect_end
        JMP     TO_CHAR_ERROR(P3)
.ended: TEST_KEYBOARD
        JNZ     TO_CALLER(P3)
        LD      MODE(P2)
        JZ      TO_CALLER(P3)
        JMP     TO_BREAK(P3)

; Routine: reads a variable's name into TARGET.
variable:
        READ_NONBLANK
        CCL
        LD      -1(P1)
        ADI     -'A'
        JP      .from_a
        JMP     TO_SYNTAX_ERROR(P3)
.from_a:
        XAE
        LDE
        ADI     -26 - 1
        JP      TO_SYNTAX_ERROR(P3)
        LDE
        ADE
        ADI     VARIABLES - WORKSPACE
        ST      TARGET(P2)
        LD      0(P1)                   ; two letters together are no variable
        ADI     -'A'
        JP      .second_from_a
        JMP     TO_CALLER(P3)
.second_from_a:
        ADI     -26 - 1
        JP      TO_CALLER(P3)
        JMP     TO_SYNTAX_ERROR(P3)
