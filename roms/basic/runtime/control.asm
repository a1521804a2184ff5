; Jumps, subroutines and loops. The stacks hold places in the text: the address
; of the colon or CR that ends a statement.

GOSUB_EMPTY     = GOSUB_STACK - WORKSPACE - 1
DO_EMPTY        = DO_STACK - WORKSPACE - 1

; Routine: zeroes A to Z, and empties the stacks.
clear_variables:
        LDI     VARIABLES - WORKSPACE
        ST      TARGET(P2)
.byte:  LD      TARGET(P2)
        XAE
        LDI     0
        ST      E(P2)
        ILD     TARGET(P2)
        XRI     GOSUB_STACK - WORKSPACE
        JNZ     .byte
; Routine.
clear_stacks:
        LDI     GOSUB_EMPTY
        ST      GOSUB_TOP(P2)
        LDI     DO_EMPTY
        ST      DO_TOP(P2)
        LDI     FOR_EMPTY
        ST      FOR_TOP(P2)
        JMP     TO_CALLER(P3)

; Pushes P1, and leaves E on its high byte.
        .MACRO  PUSH_PLACE, top, empty
        LD      top(P2)
        XRI     empty + STACK_BYTES
        JZ      TO_NEST_ERROR(P3)
        ILD     top(P2)
        XAE
        XPAL    P1
        ST      E(P2)
        XPAL    P1
        ILD     top(P2)
        XAE
        XPAH    P1
        ST      E(P2)
        XPAH    P1
        .ENDM

enter_subroutine:
        PUSH_PLACE GOSUB_TOP, GOSUB_EMPTY
        LD      MODE(P2)
        JNZ     go_to_line
        ST      E(P2)                   ; from the prompt there is no place to go back to
go_to_line:
        LD      0(P1)                   ; from the end of a program's line, a jump
        XRI     CR                      ; forward need not search the lines before
        JNZ     .from_the_start
        LD      MODE(P2)
        JZ      .from_the_start
        SCL
        LD      VALUE(P2)
        CAD     2(P1)
        LD      VALUE + 1(P2)
        CAD     1(P1)
        CSA
        JP      .from_the_start
        LD      @1(P1)
        CALL    find_later_line
        JMP     .searched
.from_the_start:
        CALL    find_line
.searched:
        JZ      run_from_here
        CALL    swap_text
        FAIL    nogo_message

go_to_page:
        CALL    set_page
        LD      MODE(P2)
        JZ      TO_READY(P3)
run_program:
        CALL    first_line
run_from_here:
        LDI     RUNNING
        ST      MODE(P2)
        JMP     TO_RUN_LINE(P3)

leave_subroutine:
        LD      GOSUB_TOP(P2)
        XRI     GOSUB_EMPTY
        JNZ     .pop
        FAIL    return_message
.pop:   LD      GOSUB_TOP(P2)
        XAE
        DLD     GOSUB_TOP(P2)
        DLD     GOSUB_TOP(P2)
; Goes on from the place whose high byte is at E(P2).
resume: LD      E(P2)
        JZ      TO_READY(P3)
        ANI     PAGE_BITS
        ST      PAGE(P2)
        LD      E(P2)
        XPAH    P1
        LDI     RUNNING
        ST      MODE(P2)
        CCL
        ADE                             ; RUNNING is also -1
        XAE
        LD      E(P2)
        XPAL    P1
        JMP     TO_FINISH(P3)

close_do:
        LD      DO_TOP(P2)
        XAE
        LDE
        XRI     DO_EMPTY
        JNZ     .test
        FAIL    until_message
.test:  LD      VALUE(P2)
        OR      VALUE + 1(P2)
        JZ      resume
        DLD     DO_TOP(P2)
        DLD     DO_TOP(P2)
        JMP     TO_FINISH(P3)

open_do:
        PUSH_PLACE DO_TOP, DO_EMPTY
        JMP     TO_FINISH(P3)

; TARGET runs from SAVED to HELD in steps of VALUE.
open_for:
        LD      FOR_TOP(P2)
        JZ      TO_NEST_ERROR(P3)
        BORROW_P3
        LD      @-FOR_FRAME(P3)
        LD      TARGET(P2)
        ST      FOR_VARIABLE(P3)
        LD      VALUE(P2)
        ST      FOR_STEP(P3)
        LD      VALUE + 1(P2)
        ST      FOR_STEP + 1(P3)
        LD      HELD(P2)
        ST      FOR_LIMIT(P3)
        LD      HELD + 1(P2)
        XRI     0x80
        ST      FOR_LIMIT + 1(P3)
        XPAL    P1
        ST      FOR_PLACE(P3)
        XPAL    P1
        XPAH    P1
        ST      FOR_PLACE + 1(P3)
        XPAH    P1
        RESTORE_GATE
        ST      FOR_TOP(P2)             ; AC is what P3's low byte was
        COPY_WORD VALUE, SAVED
        JUMP    assign_and_finish

no_open_for:
        FAIL    next_message
wrong_variable:
        RESTORE_GATE
        FAIL    for_message

close_for:
        LD      FOR_TOP(P2)
        XRI     FOR_EMPTY
        JZ      no_open_for
        XRI     FOR_EMPTY
        BORROW_P3
        LD      TARGET(P2)
        XAE
        LDE
        XOR     FOR_VARIABLE(P3)
        JNZ     wrong_variable
        CCL
        LD      E(P2)
        ADD     FOR_STEP(P3)
        ST      E(P2)
        ST      VALUE(P2)
        ILD     TARGET(P2)
        XAE
        LD      E(P2)
        ADD     FOR_STEP + 1(P3)
        ST      E(P2)
        XRI     0x80
        XAE
; Going up, loop while limit - variable >= 0; going down, while limit - variable - 1 < 0.
        SCL
        LDI     0x7F
        CAD     FOR_STEP + 1(P3)        ; the carry is set when going up
        LD      FOR_LIMIT(P3)
        CAD     VALUE(P2)
        LD      FOR_LIMIT + 1(P3)
        CAE
        CSA
        XOR     FOR_STEP + 1(P3)
        JP      .leave
        LD      FOR_PLACE(P3)
        XPAL    P1
        LD      FOR_PLACE + 1(P3)
        XPAH    P1
        LD      FOR_PLACE + 1(P3)
        ANI     PAGE_BITS
        ST      PAGE(P2)
        RESTORE_GATE
        JMP     TO_FINISH(P3)
.leave: LD      @FOR_FRAME(P3)
        RESTORE_GATE
        ST      FOR_TOP(P2)
        JMP     TO_FINISH(P3)
