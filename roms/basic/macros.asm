; Requests to the kernel. Each is XPPC P3 and the bytes that the kernel reads
; after it, and each destroys AC and E.

JUMP_TAG        = 0x80
PUT_TAG         = 0x90
SAY_TAG         = 0x91
CHOOSE_TAG      = 0xA0

; Calls a routine, which ends with JMP TO_CALLER(P3) and hands back AC.
; Calls do not nest: a routine may make any request but this one.
        .MACRO  CALL, routine
        XPPC    P3
        .BYTE   H(routine - 1), L(routine - 1)
        .ENDM

        .MACRO  JUMP, place
        XPPC    P3
        .BYTE   JUMP_TAG + H(place - 1), L(place - 1)
        .ENDM

; Prints AC.
        .MACRO  PUT
        ST      CHARACTER(P2)
        XPPC    P3
        .BYTE   PUT_TAG
        .ENDM

; Prints the .BYTE line that follows, up to the character marked LAST.
        .MACRO  SAY
        XPPC    P3
        .BYTE   SAY_TAG
        .ENDM

        .MACRO  NEW_LINE
        SAY
        .BYTE   CR, LF + LAST
        .ENDM

; CHOOSE skips blanks, then goes to the first WHEN whose word comes next in the
; text, with P1 after the word. If there is none it goes to the OTHERWISE.
        .MACRO  CHOOSE
        XPPC    P3
        .BYTE   CHOOSE_TAG
        .ENDM

        .MACRO  WHEN, word, place
        .BYTE   word
        .BYTE   JUMP_TAG + H(place - 1), L(place - 1)
        .ENDM

        .MACRO  OTHERWISE, place
        .BYTE   JUMP_TAG + H(place - 1), L(place - 1)
        .ENDM

; Sequences that are too short or too hot to call.

        .MACRO  RESTORE_GATE
        LDI     H(gate)
        XPAH    P3
        LDI     L(gate)
        XPAL    P3
        .ENDM

; Reads the next character that is not a blank; AC is that character XOR BLANK.
        .MACRO  READ_NONBLANK
.blank: LD      @1(P1)
        XRI     BLANK
        JZ      .blank
        .ENDM

; Points P3 at the byte of system RAM whose low address byte is in AC.
        .MACRO  BORROW_P3
        XPAL    P3
        LDI     H(WORKSPACE)
        XPAH    P3
        .ENDM

        .MACRO  LOAD_POINTER, pointer, cell
        LD      cell(P2)
        XPAL    pointer
        LD      cell + 1(P2)
        XPAH    pointer
        .ENDM

        .MACRO  COPY_WORD, destination, source
        LD      source(P2)
        ST      destination(P2)
        LD      source + 1(P2)
        ST      destination + 1(P2)
        .ENDM

        .MACRO  NEGATE, cell
        SCL
        LDI     0
        CAD     cell(P2)
        ST      cell(P2)
        LDI     0
        CAD     cell + 1(P2)
        ST      cell + 1(P2)
        .ENDM

; AC is 0 while a key or BREAK holds the keyboard line down.
        .MACRO  TEST_KEYBOARD
        CSA
        ANI     KEY_MARKING
        .ENDM

        .MACRO  FAIL, message
        LDI     message - messages
        JMP     TO_ERROR(P3)
        .ENDM

        .MACRO  ONLY_IN_PROGRAM
        LD      MODE(P2)
        JZ      TO_STMT_ERROR(P3)
        .ENDM

; Stores VALUE in the variable TARGET.
        .MACRO  STORE_VARIABLE
        LD      TARGET(P2)
        XAE
        LD      VALUE(P2)
        ST      E(P2)
        ILD     TARGET(P2)
        XAE
        LD      VALUE + 1(P2)
        ST      E(P2)
        .ENDM

; Goes to `place` unless AC is a decimal digit, whose value it leaves in E.
        .MACRO  UNLESS_DIGIT, place
        XRI     '0'
        XAE
        CCL
        LDI     -10
        ADE
        CSA
        ANI     CARRY
        JNZ     place
        .ENDM

        .MACRO  SWAP_NIBBLES
        RR
        RR
        RR
        RR
        .ENDM

; Takes a prefix from under VALUE on the operand stack, into E.
        .MACRO  DROP_PREFIX
        LD      @-1(P2)
        XAE
        COPY_WORD VALUE, VALUE + 1
        .ENDM

; From a PAGE in AC, the address of its first line: high byte in E, low in AC.
        .MACRO  TEXT_START
        XAE
        LDE
        XRI     PAGE_1
        JNZ     .other_page
        LDI     H(PAGE_1_TEXT)
        XAE
        LDI     L(PAGE_1_TEXT)
        JMP     .known
.other_page:
        LDI     PAGE_N_TEXT
.known:
        .ENDM
