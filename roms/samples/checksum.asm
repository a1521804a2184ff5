; For LINK: sets C to the sum of the B bytes from address A, within A's 4K page.
; It runs at any address. checksum.bas holds it in hex.

; LINK points P2 at the variables, two bytes each, low byte first.
START   = 0                     ; A
COUNT   = 2                     ; B, which ends as 0
SUM     = 4                     ; C

checksum:
        LD      START(P2)
        XPAL    P1
        LD      START + 1(P2)
        XPAH    P1
        LDI     0
        ST      SUM(P2)
.next:  ST      SUM + 1(P2)
        LD      COUNT(P2)
        JNZ     .add
        LD      COUNT + 1(P2)
        JZ      .done
        DLD     COUNT + 1(P2)
.add:   DLD     COUNT(P2)
        CCL
        LD      @1(P1)
        ADD     SUM(P2)
        ST      SUM(P2)
        LDI     0
        ADD     SUM + 1(P2)
        JMP     .next
.done:  XPPC    P3              ; back to BASIC
