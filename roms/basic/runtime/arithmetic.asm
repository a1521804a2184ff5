; The operators that bind tightest. Each leaves VALUE and goes on to have_operand.

SIGN            = SCRATCH               ; of the quotient
PRODUCT         = SCRATCH               ; word
MULTIPLICAND    = SCRATCH + 2           ; its low byte, for the second pass
REMAINDER_HIGH  = SCRATCH + 1           ; the low byte is in E
STEPS           = SCRATCH + 2           ; of the division
TRIAL           = SCRATCH + 3
PASS            = SCRATCH + 4           ; 0 during the division's last byte
OFFSET          = SCRATCH + 5           ; word: what to add to the remainder

; Shifts and adds, once for each byte of RIGHT, and stops at its highest 1.
multiply:
        ST      PRODUCT - RIGHT(P2)     ; AC is 0
        ST      PRODUCT + 1 - RIGHT(P2)
        LD      @-RIGHT(P2)
        ST      MULTIPLICAND(P2)
        LD      RIGHT(P2)
.bit:   CCL
        RRL
        XAE
        CSA
        JP      .added
        CCL
        LD      PRODUCT(P2)
        ADD     VALUE(P2)
        ST      PRODUCT(P2)
        LD      PRODUCT + 1(P2)
        ADD     VALUE + 1(P2)
        ST      PRODUCT + 1(P2)
        CCL
.added: LDE
        JZ      .byte_done
        LD      VALUE(P2)
        ADD     VALUE(P2)
        ST      VALUE(P2)
        LD      VALUE + 1(P2)
        ADD     VALUE + 1(P2)
        ST      VALUE + 1(P2)
        LDE
        JMP     .bit
.byte_done:
        LD      RIGHT + 1(P2)
        JZ      .done
        XAE
        ST      RIGHT + 1(P2)
        ST      VALUE(P2)
        LD      MULTIPLICAND(P2)
        ST      VALUE + 1(P2)
        LDE
        JMP     .bit
.done:  COPY_WORD VALUE, PRODUCT
        JUMP    have_operand

apply_pending:
        LD      PENDING(P2)
        XRI     OP_TIMES
        JZ      multiply
        XRI     OP_TIMES ^ OP_DIVIDE
        JZ      .to_divide
        XRI     OP_DIVIDE ^ OP_FACTOR
        JZ      TO_CALLER(P3)
        XRI     OP_FACTOR ^ OP_PEEK
        JZ      .peek
        XRI     OP_PEEK ^ OP_MOD
        JZ      .mod
        XRI     OP_MOD ^ OP_AND
        JZ      .and
        XRI     OP_AND ^ OP_NOT
        JZ      .not
        JUMP    random

.peek:  LOAD_POINTER P3, VALUE
        LD      0(P3)
        ST      @-1(P2)
        RESTORE_GATE
        LDI     0
        JMP     .store_high
.not:   LD      VALUE(P2)
        XRI     0xFF
        ST      @-1(P2)
        LD      VALUE + 2(P2)
        XRI     0xFF
        JMP     .store_high
.and:   LD      @-RIGHT(P2)
        AND     RIGHT(P2)
        ST      VALUE(P2)
        LD      VALUE + 1(P2)
        AND     RIGHT + 1(P2)
.store_high:
        ST      VALUE + 1(P2)
        JUMP    have_operand

.mod:   ST      OFFSET - RIGHT(P2)      ; AC is 0
        ST      OFFSET + 1 - RIGHT(P2)
.to_divide:
        LD      @-RIGHT(P2)

; Divides the magnitudes, a byte of VALUE at a time. RIGHT is made negative, so
; that adding it is the trial subtraction.
divide: LD      RIGHT(P2)
        OR      RIGHT + 1(P2)
        JNZ     .signs
        FAIL    zero_message
.signs: LD      VALUE + 1(P2)
        XOR     RIGHT + 1(P2)
        ST      SIGN(P2)
        LD      RIGHT + 1(P2)
        ANI     0x80
        JNZ     .dividend
        NEGATE  RIGHT
.dividend:
        LD      VALUE + 1(P2)
        JP      .start
        NEGATE  VALUE
.start: LDI     0
        ST      REMAINDER_HIGH(P2)
        XAE
        LD      VALUE + 1(P2)
        ST      PASS(P2)
        JZ      .byte
.swap:  LD      VALUE(P2)
        ST      TRIAL(P2)
        LD      VALUE + 1(P2)
        ST      VALUE(P2)
        LD      TRIAL(P2)
        ST      VALUE + 1(P2)
.byte:  LDI     8
        ST      STEPS(P2)
        LD      RIGHT(P2)
        JP      .wide
        LD      RIGHT + 1(P2)
        XRI     0xFF
        JNZ     .wide

.narrow:                                ; up to 128, the remainder stays in E
        CCL
        LD      VALUE(P2)
        ADD     VALUE(P2)
        ST      VALUE(P2)
        LDE
        ADE
        XAE
        LDE
        ADD     RIGHT(P2)
        JP      .narrow_fits
        DLD     STEPS(P2)
        JNZ     .narrow
        JMP     .byte_done
.narrow_fits:
        XAE
        ILD     VALUE(P2)
        DLD     STEPS(P2)
        JNZ     .narrow
.byte_done:
        LD      PASS(P2)
        JZ      .done
        LDI     0
        ST      PASS(P2)
        JMP     .swap

.wide_fits:
        ST      REMAINDER_HIGH(P2)
        LD      TRIAL(P2)
        XAE
        ILD     VALUE(P2)
.wide_step:
        DLD     STEPS(P2)
        JZ      .byte_done
.wide:  CCL
        LD      VALUE(P2)
        ADD     VALUE(P2)
        ST      VALUE(P2)
        LDE
        ADE
        XAE
        LD      REMAINDER_HIGH(P2)
        ADD     REMAINDER_HIGH(P2)
        ST      REMAINDER_HIGH(P2)
        LDE
        ADD     RIGHT(P2)
        ST      TRIAL(P2)
        LD      REMAINDER_HIGH(P2)
        ADD     RIGHT + 1(P2)
        JP      .wide_fits
        JMP     .wide_step

.done:  LD      OPERATOR(P2)
        XRI     OP_DIVIDE
        JNZ     .remainder
        LD      SIGN(P2)
        JP      .leave
        NEGATE  VALUE
.leave: JUMP    have_operand
.remainder:
        CCL
        LDE
        ADD     OFFSET(P2)
        ST      VALUE(P2)
        LD      REMAINDER_HIGH(P2)
        ADD     OFFSET + 1(P2)
        ST      VALUE + 1(P2)
        JMP     .leave

; RND(a, b) is a + MOD(r, b - a + 1). Each r is the last one after the
; exclusive-or shifts 7 left, 9 right and 8 left, which visit every value but 0.
random: SCL
        LD      @-RIGHT(P2)
        ST      OFFSET(P2)
        LD      RIGHT(P2)
        CAD     VALUE(P2)
        ST      RIGHT(P2)
        LD      VALUE + 1(P2)
        ST      OFFSET + 1(P2)
        LD      RIGHT + 1(P2)
        CAD     VALUE + 1(P2)
        ST      RIGHT + 1(P2)
        ILD     RIGHT(P2)
        JNZ     .shuffle
        ILD     RIGHT + 1(P2)
.shuffle:
        LDI     L(WORKSPACE + SEED)
        BORROW_P3
        LD      1(P3)
        OR      0(P3)
        JNZ     .seeded
        ILD     0(P3)
.seeded:
        LD      1(P3)
        RRL
        LD      0(P3)
        RRL
        XOR     1(P3)
        XAE                             ; the high byte after 7 left
        LDE
        RRL                             ; 7 left and 9 right, as the low byte sees them
        XOR     0(P3)
        ST      0(P3)
        ST      VALUE(P2)
        XRE
        ST      1(P3)
        ST      VALUE + 1(P2)
        RESTORE_GATE
        JUMP    divide
