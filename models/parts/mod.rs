//! The registry: one line a part, naming its file.

use super::part::Part;

macro_rules! registry {
    ($(mod $file:ident;)*) => {
        $(mod $file;)*
        pub(crate) static PARTS: &[&Part] = &[&super::ins8060::PART, $(&$file::PART),*];
    };
}

registry! {
    mod dm81ls97;
    mod ls04;
    mod ls08;
    mod ls155;
    mod ls174;
    mod mm2102;
    mod mm2316a;
}
