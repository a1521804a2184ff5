//! Netlists: the format, the stock board, cards, imports and exports.

mod format;
