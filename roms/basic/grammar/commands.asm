; What may be typed at the prompt: a numbered line, a command or a statement.

command:
        READ_NONBLANK
        LD      @-1(P1)
        UNLESS_DIGIT .unnumbered
        CALL    factor
        JUMP    edit_line
.unnumbered:
        CHOOSE
        WHEN    CR, prompt
        WHEN    "LIST", .list
        WHEN    "RUN", .run
        WHEN    "CLEAR", .clear
        WHEN    "NEW", .new
        OTHERWISE statement

.list:  CALL    optional_number
        JUMP    list_program

.run:   CALL    expect_end
        CALL    clear_stacks            ; National's RUN keeps the variables too
        JUMP    run_program

.clear: CALL    expect_end
        CALL    clear_variables
        JMP     TO_READY(P3)

.new:   CALL    optional_number
        CALL    expect_end
        CALL    set_page
        CALL    first_line
        CALL    erase_program
        JMP     TO_READY(P3)

; Routine: VALUE is the decimal number that comes next, or 0.
optional_number:
        LDI     0
        ST      VALUE(P2)
        ST      VALUE + 1(P2)
        READ_NONBLANK
        LD      @-1(P1)
        UNLESS_DIGIT TO_CALLER(P3)
        JUMP    factor
