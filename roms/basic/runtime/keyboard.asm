; Reads and edits a line: 110 baud into SENSE B, echoed bit by bit on FLAG 0.

TYPED           = SCRATCH               ; characters in LINE_BUFFER
KEY             = SCRATCH + 1

; DLY takes 13 + 2 AC + 514 n microcycles, and a bit is 9,091.
HALF_BIT_DLY    = 8
HALF_BIT_AC     = 190
KEY_BIT_AC      = 103                   ; the loop takes 134 more

ready:  LDI     DIRECT
        ST      MODE(P2)
        NEW_LINE
; Prompts, reads a line and leaves P1 on it. Goes on to `command`, or to
; `answer` if MODE is ANSWERING.
prompt:
        LDI     H(LINE_BUFFER)
        XPAH    P1
        LDI     L(LINE_BUFFER)
        XPAL    P1
        LDI     0
        ST      TYPED(P2)
        LD      MODE(P2)
        JZ      .direct
        SAY
        .BYTE   "?", BLANK + LAST
        JMP     .key
.direct:
        SAY
        .BYTE   '>' + LAST

.key:   CSA
        ORI     READER_ON
        CAS
.wait:  TEST_KEYBOARD
        JNZ     .wait
        LDI     HALF_BIT_AC
        DLY     HALF_BIT_DLY
        TEST_KEYBOARD
        JNZ     .wait                   ; noise, not a start bit
        CSA
        ANI     0xFF - READER_ON
        ORI     SPACING
        CAS
        LDI     7
        ST      BITS_LEFT(P2)
.bit:   LDI     KEY_BIT_AC
        DLY     BIT_DLY
        CCL
        TEST_KEYBOARD
        XRI     KEY_MARKING
        ADI     0xFF                    ; the carry is set for a space
        CSA
        ANI     0xFF - SPACING
        ADI     0
        CAS                             ; which echoes it and puts the carry back
        LDE
        RRL
        XAE
        DLD     BITS_LEFT(P2)
        JNZ     .bit
        LDI     KEY_BIT_AC + 20         ; the parity bit is ignored, and echoed as a mark
        DLY     BIT_DLY
        CSA
        ANI     0xFF - SPACING
        CAS
        LDI     KEY_BIT_AC
        DLY     BIT_DLY
        XRE                             ; DLY leaves FF
        SR
        ST      KEY(P2)

        JZ      .key
        XRI     LF
        JZ      .key
        XRI     LF ^ CR
        JZ      .end
        XRI     CR ^ '_'
        JZ      .rub_out
        XRI     '_' ^ BACKSPACE
        JZ      .back_space
        XRI     BACKSPACE ^ CONTROL_U
        JZ      .erase
        XRI     CONTROL_U ^ CONTROL_C
        JZ      .cancel
        LD      TYPED(P2)
        XAE
        LD      KEY(P2)
        ST      E(P1)
        ILD     TYPED(P2)
        XRI     LINE_LIMIT
        JNZ     .key
        SAY
        .BYTE   CR + LAST
.end:   SAY
        .BYTE   LF + LAST
        LD      TYPED(P2)
        XAE
        LDI     CR
        ST      E(P1)
        LD      MODE(P2)
        JZ      .command
        JUMP    answer
.command:
        JUMP    command

.back_space:
        SAY
        .BYTE   BLANK, BACKSPACE + LAST
.rub_out:
        DLD     TYPED(P2)
        JP      .rubbed_out
        ILD     TYPED(P2)
.rubbed_out:
        JUMP    .key

.erase: SAY
        .BYTE   "^U", CR, LF + LAST
        JUMP    prompt
.cancel:
        SAY
        .BYTE   "^", 'C' + LAST
        JMP     TO_BREAK(P3)
