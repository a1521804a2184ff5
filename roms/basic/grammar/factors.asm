; Brackets, signs, prefixes, functions and hexadecimal numbers.

other_factor:
        CHOOSE
        WHEN    "(", open_bracket
        WHEN    "@", .peek
        WHEN    "-", .minus
        WHEN    "#", hexadecimal
        WHEN    "MOD", .mod
        WHEN    "RND", .rnd
        WHEN    "NOT", .not
        WHEN    "TOP", get_top
        WHEN    "STAT", get_status
        WHEN    "PAGE", get_page
        WHEN    "+", .plus
        OTHERWISE syntax_error

; A sign adds to zero, and may stand only at the start of a sum.
.minus: LDI     OP_MINUS
        JMP     .sign
.plus:  LDI     OP_PLUS
.sign:  ST      OPERATOR(P2)
        LD      PENDING(P2)
        ANI     0x80 + ADDING
        JNZ     TO_SYNTAX_ERROR(P3)
        ST      VALUE(P2)
        ST      VALUE + 1(P2)
        LD      @RIGHT(P2)
        JUMP    operand

.peek:  LDI     OP_PEEK
        JMP     push_prefix
.not:   LDI     OP_NOT
        JMP     push_prefix
.mod:   LDI     IN_MOD
        JMP     .arguments
.rnd:   LDI     IN_RND
.arguments:
        XAE
        READ_NONBLANK
        XRI     BLANK ^ '('
        JNZ     TO_SYNTAX_ERROR(P3)
        LDE
        JMP     push_prefix

; An expression has ended inside a bracket or a function's first argument.
close_bracket:
        DROP_PREFIX
        LDE
        XRI     IN_BRACKETS
        JNZ     .comma
        LD      @1(P1)
        XRI     ')'
        JNZ     TO_SYNTAX_ERROR(P3)
        JUMP    have_operand
; The rest is read as "first FUNCTION (second)".
.comma: LD      @1(P1)
        XRI     ','
        JNZ     TO_SYNTAX_ERROR(P3)
        LDE
        ORI     0x80
        ST      OPERATOR(P2)
        LD      @RIGHT(P2)
open_bracket:
        LDI     IN_BRACKETS
push_prefix:
        ST      @1(P2)
        XPAL    P2
        XAE
        LDE
        XPAL    P2
        CCL
        LDI     0xFF - L(OPERAND_LIMIT)
        ADE
        JP      TO_NEST_ERROR(P3)
        JUMP    operand

; Only the last four digits count.
hexadecimal:
        LDI     0
        ST      VALUE(P2)
        ST      VALUE + 1(P2)
        ST      SCRATCH(P2)             ; stays 0 if there is no digit
        READ_NONBLANK
        LD      @-1(P1)
.digit: LD      0(P1)
        UNLESS_DIGIT .letter
.shift: LD      VALUE + 1(P2)
        XOR     VALUE(P2)
        ANI     0x0F
        XOR     VALUE(P2)
        SWAP_NIBBLES
        ST      VALUE + 1(P2)
        LD      VALUE(P2)
        ANI     0x0F
        SWAP_NIBBLES
        ORE
        ST      VALUE(P2)
        LD      @1(P1)
        ST      SCRATCH(P2)
        JMP     .digit
.letter:                                ; the carry is set
        LD      0(P1)
        CAI     'A'
        XAE
        CCL
        LDI     -6
        ADE
        JP      .end
        CSA
        JP      .a_to_f
.end:   LD      SCRATCH(P2)
        JZ      TO_SYNTAX_ERROR(P3)
        JUMP    have_operand
.a_to_f:
        LDI     10
        ADE
        XAE
        JMP     .shift
