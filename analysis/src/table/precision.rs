//! How the numbers of one column are written.

use std::fmt::Write;

use super::cell::Cell;
use crate::text::with_separators;

const MOST_DECIMALS: i32 = 6;
/// A column's smallest value gives up its third digit before its largest gets more than these.
const COMFORTABLE_DIGITS: i32 = 7;
/// Beyond these digits, an objective value holds a solver's rounding errors.
const DIGITS_OF_VALUES: i32 = 10;

#[derive(Clone, Copy)]
pub(super) enum Precision {
    Decimals(usize),
    /// Three digits and a power of ten.
    Scientific,
}

impl Precision {
    pub fn of<'a>(cells: impl Iterator<Item = &'a Cell<'a>>) -> Self {
        let (mut decimals, mut sizes) = (0, Vec::new());
        for cell in cells {
            match *cell {
                Cell::Count(count) if count.fract() != 0.0 => decimals = decimals.max(1),
                Cell::Value(value) => decimals = decimals.max(own_decimals(value)),
                Cell::Figure(it) | Cell::AtLeast(it) | Cell::AtMost(it) if it != 0.0 => {
                    sizes.push(it.abs())
                }
                _ => {}
            }
        }
        let Some(largest) = sizes.iter().copied().reduce(f64::max) else {
            return Self::Decimals(decimals);
        };
        // In a long column, a few tiny values should not lengthen all the others.
        let twentieth = sizes.len() / 20;
        let small = *sizes.select_nth_unstable_by(twentieth, f64::total_cmp).1;
        if small < 1e-5 || largest >= 1e12 {
            return Self::Scientific;
        }
        let for_three_digits = 3 - whole_digits(small);
        let comfortable = for_three_digits.min(COMFORTABLE_DIGITS - whole_digits(largest));
        Self::Decimals(
            comfortable
                .max(for_three_digits - 1)
                .clamp(0, MOST_DECIMALS) as usize,
        )
    }

    /// A measurement that would read as zero is written as below the last digit.
    pub fn write_figure(self, out: &mut String, figure: f64) {
        match self {
            Self::Decimals(decimals) if figure > 0.0 && figure * power(decimals) < 0.5 => {
                out.push('<');
                self.write(out, 1.0 / power(decimals));
            }
            _ => self.write(out, figure),
        }
    }

    pub fn write(self, out: &mut String, number: f64) {
        let Self::Decimals(decimals) = self else {
            let _ = write!(out, "{number:.2e}");
            return;
        };
        let scaled = (number.abs() * power(decimals)).round();
        if scaled >= 1e15 {
            return out.push_str(&with_separators(&format!("{number:.decimals$}")));
        }
        // From the last digit back. This is several times as fast as `format!`.
        let (mut rest, mut bytes, mut length) = (scaled as u64, [0; 32], 0);
        let mut push = |byte| {
            bytes[length] = byte;
            length += 1;
        };
        for place in 0_usize.. {
            match place.checked_sub(decimals) {
                Some(1..) if rest == 0 => break,
                Some(0) if decimals > 0 => push(b'.'),
                Some(whole @ 1..) if whole.is_multiple_of(3) => push(b','),
                _ => {}
            }
            push(b'0' + (rest % 10) as u8);
            rest /= 10;
        }
        if number < 0.0 && scaled > 0.0 {
            push(b'-');
        }
        out.extend(bytes[..length].iter().rev().map(|&byte| char::from(byte)));
    }
}

fn power(decimals: usize) -> f64 {
    10_f64.powi(decimals as i32)
}

/// 2 for 12.3, 0 for 0.5 and -1 for 0.05. The nudge keeps 9.996 from being shown as 10.00.
fn whole_digits(size: f64) -> i32 {
    (size * 1.0005).log10().floor() as i32 + 1
}

/// The decimals that an objective value needs.
fn own_decimals(value: f64) -> usize {
    if value.fract() == 0.0 || value.abs() < 1e-9 {
        return 0;
    }
    let mut decimals = (DIGITS_OF_VALUES - whole_digits(value.abs())).clamp(2, 12) as usize;
    let mut scaled = (value.abs() * power(decimals)).round() as u64;
    while decimals > 0 && scaled.is_multiple_of(10) {
        (decimals, scaled) = (decimals - 1, scaled / 10);
    }
    decimals
}
