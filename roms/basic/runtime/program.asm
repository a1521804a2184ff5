; Pages, and the programs in them.

; Erases every page, and runs page 2 if a program survives there, in ROM.
;
; A board that ignores AD13 to AD15 shows this ROM again in page 2. Its byte 2
; is negative, which reads as an empty program. Pages 3, 5 and 7 are then
; page 1, whose first bytes are only the idle FOR stack.
power_up:
        CALL    clear_variables
        LDI     PAGE_BITS
.erase: ST      PAGE(P2)
        CALL    first_line
        CALL    erase_program
        CCL
        LD      PAGE(P2)
        ADI     -PAGE_1
        JNZ     .erase
        LDI     PAGE_2
        ST      PAGE(P2)
        CALL    first_line
        LD      0(P1)
        JP      .numbered
.no_program:
        LDI     PAGE_1
        ST      PAGE(P2)
        JMP     TO_READY(P3)
.numbered:
        CCL                             ; in a program, the first line ends with a CR
        LD      LINE_LENGTH(P1)
        ADI     -1
        XAE
        LD      E(P1)
        XRI     CR
        JNZ     .no_program
        JUMP    run_program

; Routine: the low three bits of VALUE choose the page, and 0 means 1.
set_page:
        LD      VALUE(P2)
        SWAP_NIBBLES
        ANI     PAGE_BITS
        JNZ     .store
        LDI     PAGE_1
.store: ST      PAGE(P2)
        JMP     TO_CALLER(P3)

; Routine: P1 is at the start of a page's text; ends the program there.
erase_program:
        LDI     CR                      ; National's ROM needs this before a program in EPROM
        ST      -1(P1)
        LDI     0xFF
        ST      0(P1)
        ST      1(P1)
        JUMP    clear_stacks

; Routine: as find_line, but from the line at P1.
find_later_line:
        XPAL    P1
        ST      SAVED(P2)
        XPAL    P1
        XPAH    P1
        ST      SAVED + 1(P2)
        XPAH    P1
        JMP     search_lines

; Routine: as find_line, for the first line.
first_line:
        LDI     0
        ST      VALUE(P2)
        ST      VALUE + 1(P2)
; Routine: keeps P1 in SAVED, and points it at the first line numbered VALUE or
; more, or at the end. AC is 0 if the line is numbered VALUE.
find_line:
        LD      PAGE(P2)
        TEXT_START
        XPAL    P1
        ST      SAVED(P2)
        LDE
        XPAH    P1
        ST      SAVED + 1(P2)
        JMP     search_lines
pass_line:
        LD      LINE_LENGTH(P1)
        XAE
        LD      @E(P1)
search_lines:
        LD      0(P1)
        JP      .compare
        JMP     TO_CALLER(P3)
.compare:
        CCL
        LD      VALUE(P2)
        CAD     1(P1)
        LD      VALUE + 1(P2)
        CAD     0(P1)
        JP      pass_line
        LD      VALUE(P2)
        XOR     1(P1)
        JNZ     TO_CALLER(P3)
        LD      VALUE + 1(P2)
        XOR     0(P1)
        JMP     TO_CALLER(P3)

; Lists from the line numbered VALUE, until the end or a key.
list_program:
        CALL    find_line
.line:  LD      0(P1)
        JP      .print
        JMP     TO_READY(P3)
.print: ST      VALUE + 1(P2)
        LD      1(P1)
        ST      VALUE(P2)
        LD      @LINE_HEADER(P1)
        CALL    print_digits
        CALL    print_string
        JZ      TO_READY(P3)
        NEW_LINE
        JMP     .line
