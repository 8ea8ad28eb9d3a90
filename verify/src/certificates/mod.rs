//! Certificates of lower bounds. `minclue-checker` judges each; this reads them and holds them against rows.

mod files;
mod rows;

pub use files::{CertificateError, certificates_in, check_certificates, read_certificate};
pub use rows::{Bounds, verify_bounds};
