//! What each of the 256 opcodes is, and how long it takes. The CPU, the
//! assembler and the disassembler all read this one table.

/// The 46 instructions, by National's mnemonics.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Mnemonic {
    Ld, St, And, Or, Xor, Dad, Add, Cad, Ild, Dld,
    Ldi, Ani, Ori, Xri, Dai, Adi, Cai,
    Jmp, Jp, Jz, Jnz, Dly,
    Lde, Xae, Ane, Ore, Xre, Dae, Ade, Cae,
    Xpal, Xpah, Xppc,
    Sio, Sr, Srl, Rr, Rrl,
    Halt, Ccl, Scl, Dint, Ien, Csa, Cas, Nop,
}

/// How an instruction finds its operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// One byte, no operand.
    Implied,
    /// One byte; the low two bits name a pointer.
    Pointer,
    /// The second byte is the operand.
    Immediate,
    /// Pointer plus displacement, where -128 means E. Bit 2 selects auto-indexing.
    Memory,
    /// Pointer plus a literal displacement, read and written back (ILD, DLD).
    Modify,
    /// Pointer plus a literal displacement, loaded into PC.
    Jump,
}

/// One row of the instruction set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    pub mnemonic: Mnemonic,
    pub name: &'static str,
    /// The opcode with pointer 0 and no auto-indexing.
    pub base: u8,
    pub form: Form,
    /// A jump that is not taken is two shorter; DLY adds its count.
    pub microcycles: u8,
}

const fn row(
    mnemonic: Mnemonic,
    name: &'static str,
    base: u8,
    form: Form,
    microcycles: u8,
) -> Instruction {
    Instruction { mnemonic, name, base, form, microcycles }
}

pub const INSTRUCTIONS: [Instruction; 46] = {
    use {Form::*, Mnemonic::*};
    [
        row(Ld, "LD", 0xC0, Memory, 18),
        row(St, "ST", 0xC8, Memory, 18),
        row(And, "AND", 0xD0, Memory, 18),
        row(Or, "OR", 0xD8, Memory, 18),
        row(Xor, "XOR", 0xE0, Memory, 18),
        row(Dad, "DAD", 0xE8, Memory, 23),
        row(Add, "ADD", 0xF0, Memory, 19),
        row(Cad, "CAD", 0xF8, Memory, 20),
        row(Ild, "ILD", 0xA8, Modify, 22),
        row(Dld, "DLD", 0xB8, Modify, 22),
        row(Ldi, "LDI", 0xC4, Immediate, 10),
        row(Ani, "ANI", 0xD4, Immediate, 10),
        row(Ori, "ORI", 0xDC, Immediate, 10),
        row(Xri, "XRI", 0xE4, Immediate, 10),
        row(Dai, "DAI", 0xEC, Immediate, 15),
        row(Adi, "ADI", 0xF4, Immediate, 11),
        row(Cai, "CAI", 0xFC, Immediate, 12),
        row(Jmp, "JMP", 0x90, Jump, 11),
        row(Jp, "JP", 0x94, Jump, 11),
        row(Jz, "JZ", 0x98, Jump, 11),
        row(Jnz, "JNZ", 0x9C, Jump, 11),
        row(Dly, "DLY", 0x8F, Immediate, 13),
        row(Lde, "LDE", 0x40, Implied, 6),
        row(Xae, "XAE", 0x01, Implied, 7),
        row(Ane, "ANE", 0x50, Implied, 6),
        row(Ore, "ORE", 0x58, Implied, 6),
        row(Xre, "XRE", 0x60, Implied, 6),
        row(Dae, "DAE", 0x68, Implied, 11),
        row(Ade, "ADE", 0x70, Implied, 7),
        row(Cae, "CAE", 0x78, Implied, 8),
        row(Xpal, "XPAL", 0x30, Pointer, 8),
        row(Xpah, "XPAH", 0x34, Pointer, 8),
        row(Xppc, "XPPC", 0x3C, Pointer, 7),
        row(Sio, "SIO", 0x19, Implied, 5),
        row(Sr, "SR", 0x1C, Implied, 5),
        row(Srl, "SRL", 0x1D, Implied, 5),
        row(Rr, "RR", 0x1E, Implied, 5),
        row(Rrl, "RRL", 0x1F, Implied, 5),
        row(Halt, "HALT", 0x00, Implied, 8),
        row(Ccl, "CCL", 0x02, Implied, 5),
        row(Scl, "SCL", 0x03, Implied, 5),
        row(Dint, "DINT", 0x04, Implied, 6),
        row(Ien, "IEN", 0x05, Implied, 6),
        row(Csa, "CSA", 0x06, Implied, 5),
        row(Cas, "CAS", 0x07, Implied, 6),
        row(Nop, "NOP", 0x08, Implied, 5),
    ]
};

/// The displacement byte that stands for E in the memory group.
pub const DISPLACEMENT_E: u8 = 0x80;
/// The opcode bit that selects auto-indexing in the memory group.
pub const AUTO_INDEX: u8 = 0x04;

static BY_OPCODE: [Option<Instruction>; 256] = {
    let mut table = [None; 256];
    let mut index = 0;
    while index < INSTRUCTIONS.len() {
        let instruction = INSTRUCTIONS[index];
        let variants = match instruction.form {
            Form::Implied | Form::Immediate => 1,
            Form::Pointer | Form::Modify | Form::Jump => 4,
            Form::Memory => 8,
        };
        let mut variant = 0;
        while variant < variants {
            // PC cannot be auto-indexed: that slot holds the immediate form.
            if variant != AUTO_INDEX {
                table[(instruction.base + variant) as usize] = Some(instruction);
            }
            variant += 1;
        }
        index += 1;
    }
    table
};

/// The instruction that `opcode` encodes, or `None` if it is undefined.
#[inline]
pub fn decode(opcode: u8) -> Option<&'static Instruction> {
    BY_OPCODE[usize::from(opcode)].as_ref()
}

/// Bit 7 alone decides whether there is a second byte, for undefined opcodes too.
#[inline]
pub const fn has_operand(opcode: u8) -> bool {
    opcode & 0x80 != 0
}

/// How long an undefined opcode does nothing for.
pub const fn undefined_microcycles(opcode: u8) -> u8 {
    match opcode {
        0x48 => 6,
        0xCC => 10,
        0x80.. => 9,
        _ => 5,
    }
}

/// Address arithmetic carries no further than bit 11.
#[inline]
pub const fn offset_in_page(address: u16, displacement: i8) -> u16 {
    address & 0xF000 | address.wrapping_add_signed(displacement as i16) & 0x0FFF
}
