//! What runs found, as values and as the rows of `results.csv`.

pub mod columns;
pub mod disturbance;
pub mod end;
pub mod facts;
pub mod filter;
pub mod objective;
pub mod result;
pub mod row;
pub mod table;
