; Values that are not variables: memory, the status register, PAGE and TOP.

; Routine: SAVED takes HELD, and HELD takes VALUE.
hold_value:
        COPY_WORD SAVED, HELD
        COPY_WORD HELD, VALUE
        JMP     TO_CALLER(P3)

; Routine: keeps P1 in SAVED, and points it at the address in VALUE.
point_at_value:
        COPY_WORD SAVED, VALUE
; Routine: exchanges P1 and SAVED.
swap_text:
        LD      SAVED(P2)
        XPAL    P1
        ST      SAVED(P2)
        LD      SAVED + 1(P2)
        XPAH    P1
        ST      SAVED + 1(P2)
        JMP     TO_CALLER(P3)

; Stores VALUE's low byte at the address in HELD.
poke:   LOAD_POINTER P3, HELD
        LD      VALUE(P2)
        ST      0(P3)
        RESTORE_GATE
        JMP     TO_FINISH(P3)

set_status:
        LD      VALUE(P2)
        ANI     0xFF - INTERRUPTS       ; P3 is the gate, not an interrupt routine
        CAS
        JMP     TO_FINISH(P3)

get_status:
        CCL                             ; carry and overflow mean nothing to a
        LDI     0xFF                    ; program, so always show them as 1 and 0
        ADI     1
        CSA
        JMP     byte_operand

get_page:
        LDI     L(WORKSPACE + PAGE)
        BORROW_P3
        LD      0(P3)
        SWAP_NIBBLES
byte_operand:
        ST      VALUE(P2)
        LDI     0
word_operand:
        ST      VALUE + 1(P2)
        RESTORE_GATE
        JUMP    have_operand

get_top:
        LDI     L(WORKSPACE + PAGE)
        BORROW_P3
        LD      0(P3)
        TEXT_START
        XPAL    P3
        LDE
        XPAH    P3
.line:  LD      0(P3)
        JP      .skip
        LD      @2(P3)
        XPAL    P3
        ST      VALUE(P2)
        XPAH    P3
        JMP     word_operand
.skip:  LD      LINE_LENGTH(P3)
        XAE
        LD      @E(P3)
        JMP     .line

; Calls the address in VALUE with P2 on the variables.
call_machine_code:
        CALL    swap_text
        LOAD_POINTER P3, VALUE
        LD      @-1(P3)                 ; the PC steps on before each fetch
        LDI     L(VARIABLES)
        XPAL    P2
        XPPC    P3
        LDI     L(WORKSPACE)
        XPAL    P2
        LDI     H(WORKSPACE)
        XPAH    P2
        RESTORE_GATE
        CALL    swap_text
        JMP     TO_FINISH(P3)
