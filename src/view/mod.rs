//! The live pin view and debugger.
