//! Turns a statement into bytes, or refuses: nothing is ever truncated to fit.

use super::{
    PAGE_SIZE,
    expr::Expr,
    keyword::Datum,
    layout::{Content, FAR_CALL_SIZE},
    line::Result,
    operand::{Operand, Spelling},
    symbols::Symbols,
};
use crate::models::ins8060::opcode::{
    AUTO_INDEX, DISPLACEMENT_E, Form, INSTRUCTIONS, Instruction, Mnemonic, offset_in_page,
};

const MEANS_E: i32 = DISPLACEMENT_E as i8 as i32;

/// The bytes of `JS`. PC counts up before each fetch, so the pointer gets `target` less one.
pub(super) fn far_call(pointer: u8, target: u16) -> [u8; FAR_CALL_SIZE] {
    use Mnemonic::{Ldi, Xpah, Xpal, Xppc};
    let base = |mnemonic| {
        INSTRUCTIONS.iter().find(|row| row.mnemonic == mnemonic).map_or(0, |row| row.base)
    };
    let [high, low] = offset_in_page(target, -1).to_be_bytes();
    let load = base(Ldi);
    [load, high, base(Xpah) | pointer, load, low, base(Xpal) | pointer, base(Xppc) | pointer]
}

/// The address that a PC-relative displacement of 0 reaches from an instruction at `address`.
pub(super) fn relative_base(address: u16, form: Form) -> u16 {
    offset_in_page(address, if form == Form::Jump { 2 } else { 1 })
}

pub(super) struct Encoder<'a> {
    pub symbols: &'a mut Symbols,
    pub here: u16,
}

impl Encoder<'_> {
    pub fn encode(&mut self, content: &Content) -> Result<Vec<u8>> {
        Ok(match content {
            Content::Instruction(instruction, operand) => self.instruction(instruction, operand)?,
            Content::FarCall { pointer, target } => match self.pointer(pointer)? {
                0 => return Err(pointer.span.error("`JS` needs P1, P2 or P3")),
                pointer => far_call(pointer, self.address(target)?).to_vec(),
            },
            Content::Data(datum, values) => {
                let mut bytes = Vec::new();
                for value in values {
                    match datum {
                        Datum::Byte => bytes.push(self.byte(value)?),
                        Datum::WordLowFirst => bytes.extend(self.word(value)?.to_le_bytes()),
                        Datum::WordHighFirst => bytes.extend(self.word(value)?.to_be_bytes()),
                        Datum::Entry => {
                            bytes.extend(offset_in_page(self.address(value)?, -1).to_be_bytes());
                        }
                    }
                }
                bytes
            }
            Content::Fill { count, value } => vec![self.byte(value)?; *count],
            Content::Assert { condition, message } => match self.symbols.evaluate(condition)? {
                0 => return Err(condition.span.error(message)),
                _ => Vec::new(),
            },
            Content::Equate(..) => Vec::new(),
        })
    }

    fn byte(&mut self, expr: &Expr) -> Result<u8> {
        Ok(self.symbols.evaluate_in(expr, -0x80..=0xFF, "a byte")? as u8)
    }

    fn word(&mut self, expr: &Expr) -> Result<u16> {
        Ok(self.symbols.evaluate_in(expr, -0x8000..=0xFFFF, "a word")? as u16)
    }

    fn address(&mut self, expr: &Expr) -> Result<u16> {
        Ok(self.symbols.evaluate_in(expr, 0..=0xFFFF, "an address")? as u16)
    }

    fn is_undefined(&self, expr: &Expr) -> bool {
        expr.symbols().all(|(id, _)| !self.symbols.is_defined(id))
    }

    fn pointer(&mut self, expr: &Expr) -> Result<u8> {
        if expr.span.text().eq_ignore_ascii_case("PC") && self.is_undefined(expr) {
            return Ok(0);
        }
        Ok(self.symbols.evaluate_in(expr, 0..=3, "a pointer")? as u8)
    }

    fn instruction(&mut self, instruction: &Instruction, operand: &Operand) -> Result<Vec<u8>> {
        let base = instruction.base;
        Ok(match operand {
            Operand::None => vec![base],
            Operand::Pointer(pointer) => vec![base | self.pointer(pointer)?],
            Operand::Immediate(value) => vec![base, self.byte(value)?],
            Operand::Relative(target) => vec![base, self.relative(instruction.form, target)?],
            Operand::Indexed { auto, displacement, spelling, pointer } => {
                let mode = match (auto, self.pointer(pointer)?) {
                    (true, 0) => return Err(pointer.span.error("PC cannot be auto-indexed")),
                    (true, pointer) => AUTO_INDEX | pointer,
                    (false, pointer) => pointer,
                };
                vec![base | mode, self.displacement(instruction, displacement, *spelling)?]
            }
        })
    }

    fn displacement(&mut self, row: &Instruction, expr: &Expr, spelling: Spelling) -> Result<u8> {
        let (span, can_use_e) = (&expr.span, row.form == Form::Memory);
        if spelling == Spelling::Extension {
            if !self.is_undefined(expr) && self.symbols.evaluate(expr)? != MEANS_E {
                let name = span.text();
                let message = format!("`{name}` is both a symbol and the extension register");
                let help = format!("write `+{name}` for the symbol, or `-128` for the register");
                return Err(span.error_with_help(message, &help));
            }
            if !can_use_e {
                return Err(
                    span.error(format!("`{}` cannot take its displacement from E", row.name))
                );
            }
            return Ok(DISPLACEMENT_E);
        }
        let value = self.symbols.evaluate(expr)?;
        if value == MEANS_E && can_use_e && spelling == Spelling::Computed {
            let message = "this displacement comes to -128, which the CPU reads as E";
            return Err(span.error_with_help(message, "if E is meant, write `E(P1)`"));
        }
        let lowest = if can_use_e && value != MEANS_E { -127 } else { -128 };
        Ok(self.symbols.evaluate_in(expr, lowest..=127, "a displacement")? as u8)
    }

    fn relative(&mut self, form: Form, expr: &Expr) -> Result<u8> {
        const PAGE: i32 = PAGE_SIZE as i32;
        let target = i32::from(self.address(expr)?);
        let from = i32::from(relative_base(self.here, form));
        // Addresses wrap within the page, so its two ends are neighbours.
        let distance = (target - from + PAGE / 2).rem_euclid(PAGE) - PAGE / 2;
        let lowest = if form == Form::Memory { -127 } else { -128 };
        let message = if target / PAGE != from / PAGE {
            format!("{target:04X} is in another 4K page than this instruction at {:04X}", self.here)
        } else if (lowest..=127).contains(&distance) {
            return Ok(distance as u8);
        } else if distance == MEANS_E {
            format!("{target:04X} needs a displacement of -128, which the CPU reads as E")
        } else {
            format!(
                "{target:04X} is out of range: the displacement would be {distance} \
                 ({lowest} to 127)"
            )
        };
        let help = match form {
            Form::Jump => "move it nearer, or go through a pointer, as `JS` does",
            _ => "move it nearer, or reach it through a pointer",
        };
        Err(expr.span.error_with_help(message, help))
    }
}
