//! Fault campaigns and diagnosis.
