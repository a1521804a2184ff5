; The kernel's PUT and SAY: 110 baud out of FLAG 0.
;
; A character starts with the two stop bits of the one before it, so the same
; wait also follows an echoed key.

; DLY takes 13 + 2 AC + 514 n microcycles, and a bit is 9,091.
STOP_BITS_DLY   = 35
BIT_DLY         = 17
PRINT_BIT_AC    = 121                   ; the loop takes 98 more

; E is the request's tag, less JUMP_TAG.
print_request:
        LD      @1(P3)
        LDE
        XRI     PUT_TAG - JUMP_TAG
        JZ      .send
.next_character:
        LD      @1(P3)
        LD      0(P3)
        ANI     0x7F
        ST      CHARACTER(P2)
.send:  LD      CHARACTER(P2)
        XRI     0xFF
        XAE
        LDI     10                      ; start, data, and the edge of the stop bit
        ST      BITS_LEFT(P2)
        DLY     STOP_BITS_DLY
        SCL
        JMP     .drive
.bit:   LDI     PRINT_BIT_AC
        DLY     BIT_DLY
        CCL
        LDE
        RRL
        XAE
.drive: CSA                             ; FLAG 0 takes the carry
        ANI     0xFF - SPACING
        ADI     0
        CAS
        DLD     BITS_LEFT(P2)
        JNZ     .bit
        LD      0(P3)                   ; PUT_TAG is negative, as a LAST character is
        JP      .next_character
        JMP     gate
