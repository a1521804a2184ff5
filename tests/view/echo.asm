; Counts at 1000, asks for keys, and copies the keyboard's line to the printer's.
        NOP
        LDI X'10
        XPAH P1
LOOP:   ILD 0(P1)
        CSA
        ANI X'20
        JZ SPACE
        LDI 2
        JMP SEND
SPACE:  LDI 1
SEND:   CAS
        JMP LOOP
