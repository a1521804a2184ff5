//! Binary and decimal addition.

pub(super) struct Sum {
    pub value: u8,
    pub carry: bool,
    pub overflow: bool,
}

#[inline]
pub(super) fn add(a: u8, b: u8, carry: bool) -> Sum {
    let wide = u16::from(a) + u16::from(b) + u16::from(carry);
    let value = wide as u8;
    Sum { value, carry: wide > 0xFF, overflow: (a ^ value) & (b ^ value) & 0x80 != 0 }
}

/// As the silicon does it, which shows with digits above 9: bias the operand by 66,
/// add in binary, and take the bias back out of each digit that did not carry.
pub(super) fn add_decimal(a: u8, b: u8, carry: bool) -> (u8, bool) {
    let biased = b.wrapping_add(0x66);
    let low_carried = (a & 0xF) + (biased & 0xF) + u8::from(carry) > 0xF;
    let sum = add(a, biased, carry);
    let unbias = |digit: u8, carried| if carried { digit } else { (digit + 10) & 0xF };
    (unbias(sum.value >> 4, sum.carry) << 4 | unbias(sum.value & 0xF, low_carried), sum.carry)
}
