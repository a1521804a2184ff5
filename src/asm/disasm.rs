//! Machine code as source that assembles back to the same bytes.

use super::{
    PAGE_SIZE,
    encode::{far_call, relative_base},
    layout::FAR_CALL_SIZE,
    listing::hex_bytes,
};
use crate::models::ins8060::opcode::{
    AUTO_INDEX, DISPLACEMENT_E, Form, decode, has_operand, offset_in_page,
};
use std::collections::BTreeSet;

/// The shortest run of 00 or FF that is shown as `.FILL`.
const MIN_FILL: usize = 8;

/// One instruction as the assembler reads it, such as `LD @-1(P1)` or `JMP X'0123`.
/// A one-byte instruction ignores `operand`; an undefined opcode is shown as `.BYTE`.
pub(crate) fn instruction_text(address: u16, opcode: u8, operand: u8) -> String {
    let Text { word, operands, target } = instruction(address, opcode, operand);
    let target = target.map(hex_address).unwrap_or_default();
    format!("{word} {operands}{target}").trim_end().to_owned()
}

/// A statement, up to the address that ends it, which may yet get a label.
struct Text {
    word: &'static str,
    operands: String,
    target: Option<u16>,
}

fn hex_address(address: u16) -> String {
    format!("X'{address:04X}")
}

fn data(bytes: &[u8]) -> Text {
    let values: Vec<String> = bytes.iter().map(|byte| format!("X'{byte:02X}")).collect();
    Text { word: ".BYTE", operands: values.join(", "), target: None }
}

fn instruction(address: u16, opcode: u8, operand: u8) -> Text {
    let Some(row) = decode(opcode) else {
        return data(&[opcode, operand][..=usize::from(has_operand(opcode))]);
    };
    let (pointer, displacement) = (opcode & 3, operand as i8);
    let auto = if row.form == Form::Memory && opcode & AUTO_INDEX != 0 { "@" } else { "" };
    let mut target = None;
    let operands = match row.form {
        Form::Implied => String::new(),
        Form::Pointer => format!("P{pointer}"),
        Form::Immediate => format!("X'{operand:02X}"),
        Form::Memory if operand == DISPLACEMENT_E => format!("{auto}E(P{pointer})"),
        _ if pointer == 0 => {
            target = Some(offset_in_page(relative_base(address, row.form), displacement));
            String::new()
        }
        _ => format!("{auto}{displacement}(P{pointer})"),
    };
    Text { word: row.name, operands, target }
}

/// The statement that opens `code`, which is not empty and ends with its page; and its size.
fn statement(address: u16, code: &[u8]) -> (Text, usize) {
    let first = code[0];
    let run = || code.iter().take_while(|&&byte| byte == first).count();
    if matches!(first, 0x00 | 0xFF) && run() >= MIN_FILL {
        let operands = format!("{}, X'{first:02X}", run());
        return (Text { word: ".FILL", operands, target: None }, run());
    }
    if let [_, high, exchange, _, low, ..] = *code {
        let (pointer, target) = (exchange & 3, offset_in_page(u16::from_be_bytes([high, low]), 1));
        if pointer != 0 && code.starts_with(&far_call(pointer, target)) {
            let operands = format!("P{pointer}, ");
            return (Text { word: "JS", operands, target: Some(target) }, FAR_CALL_SIZE);
        }
    }
    match (has_operand(first), code.get(1)) {
        (false, _) => (instruction(address, first, 0), 1),
        (true, Some(&operand)) => (instruction(address, first, operand), 2),
        (true, None) => (data(&[first]), 1),
    }
}

/// Source for runs of bytes, each with its address. Bytes past FFFF are left out.
pub(crate) fn disassemble<'a>(runs: impl IntoIterator<Item = (u16, &'a [u8])>) -> String {
    let mut statements = Vec::new();
    for (origin, bytes) in runs {
        let mut offset = 0;
        while let (Ok(address), rest @ [_, ..]) =
            (u16::try_from(usize::from(origin) + offset), &bytes[offset..])
        {
            let room = PAGE_SIZE - usize::from(address) % PAGE_SIZE;
            let (text, size) = statement(address, &rest[..room.min(rest.len())]);
            statements.push((address, &rest[..size], text, offset == 0 || room == PAGE_SIZE));
            offset += size;
        }
    }
    let starts: BTreeSet<u16> = statements.iter().map(|statement| statement.0).collect();
    let targets: BTreeSet<u16> =
        statements.iter().filter_map(|(.., text, _)| text.target).collect();
    let label = |address: u16| {
        (starts.contains(&address) && targets.contains(&address)).then(|| format!("L{address:04X}"))
    };

    let mut source = String::new();
    for (address, bytes, Text { word, mut operands, target }, needs_origin) in statements {
        if needs_origin {
            source += &format!("        .={}\n", hex_address(address));
        }
        operands.extend(target.map(|target| label(target).unwrap_or_else(|| hex_address(target))));
        let name = label(address).map(|name| name + ":").unwrap_or_default();
        let bytes = if bytes.len() < MIN_FILL { bytes } else { &[] };
        let shown = |&byte: &u8| if byte.is_ascii_graphic() { char::from(byte) } else { '.' };
        let (hex, ascii) = (hex_bytes(bytes), bytes.iter().map(shown).collect::<String>());
        let row = format!("{name:8}{word:6}{operands:16}; {address:04X}  {hex:5}  {ascii}");
        source.extend([row.trim_end(), "\n"]);
    }
    source
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Source, asm::assemble};
    use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};

    #[track_caller]
    fn assert_assembles_to(text: &str, origin: u16, bytes: &[u8]) {
        let program = assemble(&Source::new("back.asm", text)).unwrap_or_else(|e| panic!("{e}"));
        assert_eq!((program.origin(), program.bytes()), (origin, bytes));
    }

    #[test]
    fn instructions_read_as_national_wrote_them() {
        for (opcode, operand, text) in [
            (0x08, 0x55, "NOP"),
            (0x3F, 0x55, "XPPC P3"),
            (0xC4, 0x80, "LDI X'80"),
            (0xC5, 0xFF, "LD @-1(P1)"),
            (0xCA, 0x80, "ST E(P2)"),
            (0xAA, 0x80, "ILD -128(P2)"),
            (0xC0, 0x10, "LD X'1011"),
            (0x90, 0xF0, "JMP X'1FF2"),
            (0x09, 0x55, ".BYTE X'09"),
            (0xCC, 0x55, ".BYTE X'CC, X'55"),
        ] {
            assert_eq!(instruction_text(0x1000, opcode, operand), text);
        }
        assert!(disassemble([(0, &far_call(3, 0x1234)[..])]).contains("JS    P3, X'1234"));
    }

    #[test]
    fn every_pair_of_bytes_assembles_back() {
        for opcode in 0..=255 {
            let size = 1 + usize::from(has_operand(opcode));
            // The operands turn about, so that the first and last reach round the page's ends.
            for origin in [0x1000, 0x2000 - 256 * size as u16] {
                let (mut text, mut bytes) = (format!(".={origin}\n"), Vec::new());
                for operand in (0x80..=0xFF).chain(0..0x80) {
                    text +=
                        &(instruction_text(origin + bytes.len() as u16, opcode, operand) + "\n");
                    bytes.extend(&[opcode, operand][..size]);
                }
                assert_assembles_to(&text, origin, &bytes);
            }
        }
    }

    fn code() -> impl Strategy<Value = Vec<u8>> {
        let piece = prop_oneof![
            8 => vec(any::<u8>(), 1..8),
            2 => (any::<u8>(), select(&[0x7F, 0x80, 0x81][..])).prop_map(|(a, b)| vec![a, b]),
            1 => (0..4u8, any::<u16>()).prop_map(|(pointer, to)| far_call(pointer, to).to_vec()),
            1 => (select(&[0x00, 0xFF][..]), 1..20usize).prop_map(|(byte, run)| vec![byte; run]),
        ];
        vec(piece, 1..60).prop_map(|pieces| pieces.concat())
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 1000,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn any_bytes_near_a_page_end_assemble_back(
            bytes in code(), page in 0..=16usize, before in 0..200usize
        ) {
            let origin = (page * PAGE_SIZE).saturating_sub(before).min(0x1_0000 - bytes.len()) as u16;
            assert_assembles_to(&disassemble([(origin, &bytes[..])]), origin, &bytes);
        }
    }

    #[test]
    fn a_whole_address_space_of_noise_assembles_back() {
        let mut random = oorandom::Rand32::new(1);
        let bytes: Vec<u8> = (0..=u16::MAX).map(|_| random.rand_u32() as u8).collect();
        assert_assembles_to(&disassemble([(0, &bytes[..])]), 0, &bytes);
    }
}
