//! The registry: one line a part, naming its file.

mod common_io;
mod three_state;

use super::part::Part;

macro_rules! registry {
    ($(mod $file:ident;)*) => {
        $(mod $file;)*
        pub(crate) static PARTS: &[&Part] = &[&super::ins8060::PART, $(&$file::PART),*];
    };
}

registry! {
    mod dm81ls97;
    mod hm6116;
    mod hm62256;
    mod i2716;
    mod i2732;
    mod ls00;
    mod ls02;
    mod ls04;
    mod ls08;
    mod ls09;
    mod ls138;
    mod ls155;
    mod ls164;
    mod ls174;
    mod ls244;
    mod ls32;
    mod ls374;
    mod mm2102;
    mod mm2316a;
    mod sn7475;
}
