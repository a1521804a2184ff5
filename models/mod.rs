//! Logic levels, time, the chip interface and the parts themselves.

pub(crate) mod ins8060;
