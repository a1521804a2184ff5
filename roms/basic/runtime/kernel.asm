; The kernel: calls, long jumps, word matching and the step from one statement
; to the next.
;
; The SC/MP has no call, and jumps only 128 bytes. So P3 rests on `gate`, where
; XPPC P3 is a one-byte trap, and everything within 128 bytes of the gate is
; two bytes away from anywhere, as in JZ TO_SYNTAX_ERROR(P3).

TO_CALLER       = return - gate - 1
TO_FINISH       = finish - gate - 1
TO_SKIP_LINE    = skip_line - gate - 1
TO_RUN_LINE     = run_line - gate - 1
TO_STATEMENT    = statement - gate - 1
TO_READY        = near_ready - gate - 1
TO_ERROR        = error - gate - 1
TO_SYNTAX_ERROR = syntax_error - gate - 1
TO_CHAR_ERROR   = char_error - gate - 1
TO_NEST_ERROR   = nest_error - gate - 1
TO_STMT_ERROR   = stmt_error - gate - 1
TO_BREAK        = break - gate - 1

stmt_error:
        FAIL    stmt_message
nest_error:
        FAIL    nest_message
char_error:
        FAIL    char_message
break:
        FAIL    break_message
syntax_error:
        LDI     syntax_message - messages
; AC is the message's place in `messages`. P2 may be anywhere on the operand stack.
error:  XAE
        LDI     L(WORKSPACE)
        XPAL    P2
        LDE
        ST      TARGET(P2)
        JUMP    report_error

near_ready:
        JUMP    ready

return: XAE
        LOAD_POINTER P3, CALLER
        LD      @2(P3)
        LDE
        JMP     gate

call_request:
        XAE
        LD      2(P3)
        XPAL    P3
        ST      CALLER(P2)
        LDE
        XPAH    P3
        ST      CALLER + 1(P2)
gate:   XPPC    P3
        LD      1(P3)                   ; a request arrives here, with P3 on its XPPC
        JP      call_request
        XRI     JUMP_TAG
        XAE
        LDE
        ANI     0x70
        JZ      .jump
        ANI     CHOOSE_TAG - JUMP_TAG
        JZ      print_request

        LD      @2(P3)
        READ_NONBLANK
        LD      @-1(P1)
        ANI     0x7F
        XAE
.entry: LD      @1(P3)
        XRE
        JZ      .first_letter_fits
        JP      .skip_entry
.chosen:                                ; P3 is on the low byte of the address
        LD      @-2(P3)
        LD      1(P3)
        XRI     JUMP_TAG
        XAE
.jump:  LD      2(P3)
        XPAL    P3
        LDE
        XPAH    P3
        JMP     gate

.skip_entry:
        LD      @1(P3)
        JP      .skip_entry
        LD      @1(P3)
        JMP     .entry

.first_letter_fits:
        CCL
        XAE                             ; E counts the letters that fit
.letter_fits:
        LDI     1
        ADE
        XAE
        LD      @1(P3)
        JP      .compare
        LD      @E(P1)
        JMP     .chosen
.compare:
        XOR     E(P1)
        JZ      .letter_fits
        LD      0(P1)
        XAE
        JMP     .skip_entry

skip_line:
        LD      @1(P1)
        XRI     CR
        JNZ     skip_line
        JMP     after_statement

; A statement has been carried out. Checks that its text ends here, and goes on.
finish: READ_NONBLANK
        XRI     BLANK ^ CR
after_statement:                        ; AC is 0 at the end of a line
        XAE
        LDE
        JZ      .ended
        XRI     CR ^ ':'
        JNZ     TO_CHAR_ERROR(P3)
.ended: LD      MODE(P2)
        JZ      TO_READY(P3)
        TEST_KEYBOARD
        JZ      TO_BREAK(P3)
        LDE
        JNZ     statement
run_line:
        LD      @LINE_HEADER(P1)
        JP      statement
        JMP     TO_READY(P3)
