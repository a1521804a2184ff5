; Inserts, replaces or deletes a line. Nothing is moved until the result is
; known to fit.

NEW_LENGTH      = SCRATCH               ; 0 to delete
GROWTH          = SCRATCH + 1
TAIL            = SCRATCH + 2           ; word: the bytes after the old line, less one
PROBE           = SCRATCH + 4

; Counts TAIL down, and goes to `place` until it has passed 0.
        .MACRO  LOOP_OVER_TAIL, place
        DLD     TAIL(P2)
        XRI     0xFF
        JNZ     place
        DLD     TAIL + 1(P2)
        JP      place
        .ENDM

; VALUE is the line's number, and P1 is on its text.
edit_line:
        LDI     -1
        ST      NEW_LENGTH(P2)
.measure:
        ILD     NEW_LENGTH(P2)
        XAE
        LD      E(P1)
        XRI     CR
        JNZ     .measure
        LDE
        JZ      .measured
        CCL
        ADI     LINE_HEADER + 1
        ST      NEW_LENGTH(P2)
.measured:
        CALL    find_line
        JZ      .replace
        LD      NEW_LENGTH(P2)
        JNZ     .insert
        JUMP    prompt
.insert:
        LDI     0
        JMP     .old_length
.replace:
        LD      LINE_LENGTH(P1)
.old_length:
        ST      PROBE(P2)
        SCL
        LD      NEW_LENGTH(P2)
        CAD     PROBE(P2)
        ST      GROWTH(P2)

; A page that is only a mirror of page 1 has no room: a line would land on the variables.
        LD      PAGE(P2)
        XRI     PAGE_1
        JZ      .find_end
        LD      PAGE(P2)
        XPAH    P3
        LDI     L(WORKSPACE + TAIL)
        XPAL    P3
        LD      0(P3)
        XAE
        ILD     TAIL(P2)
        LD      0(P3)
        XRE
        JNZ     .no_room

.find_end:
        XPAL    P1
        XAE
        LDE
        XPAL    P1
        LDE
        XPAL    P3
        XPAH    P1
        XAE
        LDE
        XPAH    P1
        LDE
        XPAH    P3
        LDI     0
        ST      TAIL + 1(P2)
        LDI     1
        ST      TAIL(P2)
        LD      PROBE(P2)
        XAE
.skip:  LD      @E(P3)
        LD      0(P3)
        JP      .count
        JMP     .at_end
.count: LD      LINE_LENGTH(P3)
        XAE
        CCL
        LDE
        ADD     TAIL(P2)
        ST      TAIL(P2)
        LDI     0
        ADD     TAIL + 1(P2)
        ST      TAIL + 1(P2)
        JMP     .skip

.no_room:
        RESTORE_GATE
        FAIL    area_message

.at_end:
        LD      GROWTH(P2)
        JZ      .write
        JP      .grow
        JMP     .write
; The new last byte must be in this page, and must be RAM.
.grow:  XAE
        LD      @1(P3)
        XPAL    P3
        ST      PROBE(P2)
        XPAL    P3
        CCL
        LD      PROBE(P2)
        ADE
        XPAH    P3
        ST      PROBE(P2)
        XPAH    P3
        LD      PROBE(P2)
        ORI     0xF0
        ADI     0
        JZ      .no_room
        LD      E(P3)
        XRI     0xFF
        ST      PROBE(P2)
        ST      E(P3)
        LD      PROBE(P2)               ; so that an empty bus has had other data on it
        XOR     E(P3)
        JNZ     .no_room
        LD      @1(P3)
.move_up:
        LD      @-1(P3)
        ST      E(P3)
        LOOP_OVER_TAIL .move_up

.write: LD      NEW_LENGTH(P2)
        JZ      .close_gap
        ST      LINE_LENGTH(P1)
        LD      VALUE(P2)
        ST      1(P1)
        LD      VALUE + 1(P2)
        ST      @LINE_HEADER(P1)
        LOAD_POINTER P3, SAVED
.copy:  LD      @1(P3)
        ST      @1(P1)
        XRI     CR
        JNZ     .copy

.close_gap:
        SCL
        CAD     GROWTH(P2)              ; AC is 0
        XAE
        LD      GROWTH(P2)
        JP      .done
.move_down:
        LD      E(P1)
        ST      @1(P1)
        LOOP_OVER_TAIL .move_down
.done:  RESTORE_GATE
        CALL    clear_stacks            ; the places on them have moved
        JUMP    prompt
