use crate::{assert_bytes, program};

#[test]
fn every_mnemonic_has_its_opcode() {
    assert_bytes(&[
        ("LD 1(1) / ST 2(2) / AND 3(3) / OR 4(0)", "C1 01 CA 02 D3 03 D8 04"),
        ("XOR @1(1) / DAD @2(2) / ADD @3(3) / CAD @-1(1)", "E5 01 EE 02 F7 03 FD FF"),
        ("ILD 1(1) / DLD 2(2) / DLY 3", "A9 01 BA 02 8F 03"),
        ("LDI 1 / ANI 2 / ORI 3 / XRI 4", "C4 01 D4 02 DC 03 E4 04"),
        ("DAI 5 / ADI #6 / CAI -1", "EC 05 F4 06 FC FF"),
        ("JMP 1(0) / JP 2(1) / JZ 3(2) / JNZ 4(3)", "90 01 95 02 9A 03 9F 04"),
        ("LDE / XAE / ANE / ORE / XRE / DAE / ADE / CAE", "40 01 50 58 60 68 70 78"),
        ("XPAL P1 / XPAH 2 / XPPC p3 / XPAL PC", "31 36 3F 30"),
        ("SIO / SR / SRL / RR / RRL", "19 1C 1D 1E 1F"),
        ("HALT / CCL / SCL / DINT / IEN / CSA / CAS / NOP", "00 02 03 04 05 06 07 08"),
    ]);
}

#[test]
fn operand_forms() {
    assert_bytes(&[
        ("LD (P2) / ST @(P1) / LD 3(PC)", "C2 00 CD 00 C0 03"),
        ("LD E(P1) / LD @e(P2) / LD -128(P3) / LD EREG(0)", "C1 80 C6 80 C3 80 C0 80"),
        ("P1 = 1 / EREG = -128 / LD EREG(P1)", "C1 80"),
        ("D = -128 / ILD D(P1) / JMP D(P2)", "A9 80 92 80"),
        ("LD (1+2)*2(SP) / LD 2*(1+2)(SP) / SP = P2", "C2 06 C2 06"),
        ("L = 7 / E = 5 / LD L(P2) / LD L(0x1234)(P2) / LD +E(P2)", "C2 07 C2 34 C2 05"),
        ("LD 2*(1+2) / JMP .", "C0 05 90 FE"),
        ("JS P3,0x1234", "C4 12 37 C4 33 33 3F"),
        ("JS 1,0x2000", "C4 2F 35 C4 FF 31 3D"),
    ]);
}

#[test]
fn relative_addresses_reach_exactly_as_far_as_the_cpu() {
    assert_bytes(&[
        (".=0x200 / JMP .+129 / JMP .-126", "90 7F 90 80"),
        (".=0x200 / LD .+128 / LD .-126 / ILD .-127", "C0 7F C0 81 A8 80"),
        (".=0x1002 / LD 0x1FF0", "C0 ED"),
        (".=0x1FFE / JMP 0x1000", "90 00"),
    ]);
}

#[test]
fn pages_may_be_filled_to_the_brim() {
    assert_bytes(&[
        (".=0xFFE / LDI 1 / .=0x1000 / NOP", "C4 01 08"),
        (".=0xFFF / NOP / .ALIGN 4096 / NOP", "08 08"),
        (".=0xFFF / .BYTE 1,2 / NOP", "01 02 08"),
        (".=0xFFFF / NOP / TOP:", "08"),
    ]);
}

#[test]
fn numbers_and_expressions() {
    #[rustfmt::skip]
    let cases = [
        ("31", 31), ("X'1F", 31), ("x'1f'", 31), ("0x1F", 31), ("1FH", 31), ("0ffh", 255),
        ("0", 0), ("010", 16), ("01F", 31), ("0100", 256), ("01B", 27), ("0B0", 176), ("0D", 13),
        ("B'101", 5), ("%101", 5), ("101B", 5), ("0b0101", 5), ("0000_0101b", 5), ("0BH", 11),
        ("'A'", 65), ("''''", 39), ("';'", 59), ("'AB'", 0x4142), (r#""\r""#, 13),
        ("2+3*4", 14), ("(2+3)*4", 20), ("10-3-2", 5), ("-7/2", -3), ("7%4", 3), ("~0", -1),
        ("1<<4+1", 32), ("256>>4", 16), ("6&3|8", 10), ("1!4", 5), ("6^3", 5), ("!5", 0),
        ("5&4==4", 1), ("1<>1", 0), ("1<2&&2<=2", 1), ("1>2||1>=2", 0),
        ("H(0x1234)", 0x12), ("l(0x1234)+1", 0x35), ("HIGH(-1)", 255),
    ];
    for (text, value) in cases {
        assert_eq!(program(&format!("V = {text}")).symbol("v"), Some(value), "{text}");
    }
}

#[test]
fn data_and_space() {
    assert_bytes(&[
        (r#".BYTE 'A,''', "\x41\"", 'N'|0x80, -1, ''"#, "41 2C 27 41 22 CE FF"),
        (r"db 'a\' / .ascii ';'", "61 5C 3B"),
        (".DBYTE 0x1234 / .WORD 0x1234 / DW -2 / .ADDR 0x1000", "12 34 34 12 FE FF 1F FF"),
        (".FILL 2,7 / .FILL 1 / DS 1 / .ALIGN 3,0 / NOP / .RES 9", "07 07 FF FF 00 00 08"),
        ("ORG 4 / DB 1 / *=2 / DB 2", "02 FF 01"),
        ("A: .=.+2 / B: .=.+1 / DB A, B, $", "00 02 03"),
        (".TITLE IT'S, 'MINE' / * a remark / NOP / .END / rubbish", "08"),
    ]);
    assert_eq!(program(".=0x20 / .RES 2 / NOP").origin(), 0x22);
}

#[test]
fn labels_and_scopes() {
    assert_bytes(&[
        ("A: .x: DB .x / B: NOP / .x: DB .X", "00 08 02"),
        ("$1: NOP / A: DB $1 / .LOCAL / DB $1 / $1:", "08 00 03"),
        ("START LDI 1 / TWO: THREE: JMP START", "C4 01 90 FC"),
        ("LIST LDI 5 / END HALT / DB LIST, END", "C4 05 00 00 02"),
        ("PAGE = 1 / SET EQU 2 / ADD: DB PAGE, SET, ADD", "01 02 00"),
        ("A: .x: NOP / OK?: .x: DB .x", "08 01"),
    ]);
    assert_eq!(program("NOP / Main: NOP / .loop:").symbol("main.loop"), Some(2));
}

#[test]
fn equates_look_forward_and_variables_do_not_look_back() {
    assert_bytes(&[
        ("DB A / A = B+1 / B EQU C*2 / C:", "03"),
        ("A = B / B = 2 / .FILL A, C / C:", "02 02"),
        ("N := 1 / DB N / .SET N, N+LAST / DB N / N SET N*2 / DB N / LAST:", "01 04 08"),
    ]);
    let chain: String = (0..20_000).map(|n| format!("S{n} = S{}+1\n", n + 1)).collect();
    assert_eq!(program(&(chain + "S20000 = 0")).symbol("S0"), Some(20_000));
}

#[test]
fn conditionals() {
    assert_bytes(&[
        (".IF 0 / DB 1 / .ELSEIF 2 / DB 2 / .ELSEIF NONE / DB 3 / .ELSE / DB 4 / .ENDIF", "02"),
        ("IF 0 / IF NONE / it's é / ELSE / DB 1 / ENDIF / ELSE / DB 2 / ENDIF", "02"),
        ("A = 0 / .IFDEF A / DB 1 / .ENDIF / .IFNDEF B / DB 2 / .ENDIF / B = 0", "01 02"),
        (".IF 0 / A: .ERROR 'no' / .ENDIF / A: .ASSERT B == 1 / NOP / B:", "08"),
    ]);
}

#[test]
fn macros() {
    assert_bytes(&[
        (".MACRO M,A,B=9 / DB a,B,'A' / .ENDM / M 1 / m 2,','", "01 09 41 02 2C 41"),
        ("M MACRO OP,AT / OP AT / ENDM / M ST,@-1(P2)", "CE FF"),
        (".MACRO M / $x: JMP $x / .y: JMP .y / .ENDM / M / M", "90 FE 90 FE 90 FE 90 FE"),
        (".MACRO M / LOCAL X / X: DB X / .ENDM / M / M", "00 01"),
        // The caller's label of the same name is not captured.
        (".MACRO M,TO / .x: DB .x, TO / .ENDM / A: .x: NOP / M .x", "08 01 00"),
        (r".MACRO M,N / AT_\N: DB N / .ENDM / M 5 / M 6 / DB AT_6", "05 06 01"),
        (".MACRO M,N / .IF N / DB N / M N-1 / .ENDIF / .ENDM / M 3", "03 02 01"),
        (".MACRO DEF,N,V / .MACRO N / DB V / .ENDM / .ENDM / DEF TWO,2 / TWO", "02"),
        (".MACRO JS,P,A / XPPC P / .ENDM / JS P3,0", "3F"),
        ("$n := 0 / .REPT 3 / $n := $n+2 / $a: DB $n, $a / .ENDR", "02 00 04 02 06 04"),
    ]);
}

#[test]
fn the_examples_in_the_manual_assemble() {
    let page = include_str!("../../docs/assembler.md");
    let examples = page.split("```asm").skip(1).map(|rest| rest.split("```").next().unwrap());
    let sizes: Vec<usize> = examples.map(|text| program(text).bytes().len()).collect();
    assert_eq!(sizes, [19, 7]);
}
