//! Whole numbers in options and small files.

use crate::InputError;

/// Decimal, or hexadecimal after `0x`, `#` or `$`, from 0 to `most`.
pub(crate) fn parse_number(text: &str, most: u32) -> Result<u32, InputError> {
    let digits = text.trim().to_lowercase();
    let hex = ["0x", "#", "$"].iter().find_map(|prefix| digits.strip_prefix(prefix));
    let number = hex.map_or_else(|| digits.parse(), |hex| u32::from_str_radix(hex, 16));
    number.ok().filter(|&number| number <= most).ok_or_else(|| {
        InputError::new(format!("`{}` is not a number from 0 to {most} ({most:#X})", text.trim()))
    })
}
