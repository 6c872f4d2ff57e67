//! Python's numbers as the library's, and back.

use std::fmt::LowerExp;
use std::io::{Cursor, Write};
use std::num::NonZeroU64;

use dpart::decimals::{Decimal, Unfit};
use dpart::{BigUint, Score};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyFloat, PyInt, PyType};

use crate::calls::LimitError;

/// The type of a number that is not whole. A result has the last of these among its numbers.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// Only its digits past the fifteenth may be rounded.
    #[default]
    Float,
    Decimal,
    Fraction,
}

/// A decimal over a whole number.
#[derive(Clone, Copy)]
pub struct Number {
    numerator: Decimal,
    denominator: u64,
    kind: Kind,
}

/// A number, or else an infinity or NaN.
pub type Finite = Result<Number, f64>;

impl Number {
    pub fn whole(number: i64) -> Self {
        Self::plain(Decimal { digits: number.into(), places: 0 })
    }

    fn plain(numerator: Decimal) -> Self {
        Self { numerator, denominator: 1, kind: Kind::Float }
    }

    /// The shortest decimal that gives this float, so that 0.1 and 0.2 add up to 0.3.
    pub fn of_float(float: impl LowerExp + Into<f64>) -> Finite {
        let mut text = Cursor::new([0; 32]);
        write!(text, "{float:e}").expect("a float has 17 digits at most");
        let text =
            str::from_utf8(&text.get_ref()[..text.position() as usize]).expect("it is ASCII");
        Decimal::parse(text, '.').map(Self::plain).ok_or_else(|| float.into())
    }

    pub fn of(number: &Bound<PyAny>) -> PyResult<Finite> {
        if let Ok(float) = number.cast::<PyFloat>() {
            return Ok(Self::of_float(float.value()));
        } else if let Ok(whole) = number.extract::<i64>() {
            return Ok(Ok(Self::whole(whole)));
        } else if let Some(denominator) = number.getattr_opt("denominator")?
            && denominator.ne(1)?
        {
            let parts = number.getattr("numerator")?.extract().ok().zip(denominator.extract().ok());
            let (digits, denominator) = parts.ok_or_else(too_fine)?;
            let numerator = Decimal { digits, places: 0 };
            return Ok(Ok(Self { numerator, denominator, kind: Kind::Fraction }));
        }
        if let Some(days) = days(number)? {
            return Ok(Ok(Self::whole(days)));
        }
        let is_decimal = number.is_instance(decimal_type(number.py())?)?;
        match Decimal::parse(&number.str()?.to_cow()?, '.') {
            Some(decimal) if is_decimal && decimal.places > 0 => {
                Ok(Ok(Self { kind: Kind::Decimal, ..Self::plain(decimal) }))
            }
            Some(decimal) if number.hasattr("__float__")? => Ok(Ok(Self::plain(decimal))),
            None if is_decimal && number.call_method0("is_finite")?.is_truthy()? => Err(too_fine()),
            // A truth value of numpy does not print as a number.
            _ => Ok(Self::of_float(number.extract::<f64>()?)),
        }
    }
}

/// For a date, or the midnight of one: the days since the end of 1899, as the command counts them.
fn days(date: &Bound<PyAny>) -> PyResult<Option<i64>> {
    const EPOCH: i64 = 693_594;
    let Some(ordinal) = date.getattr_opt("toordinal")? else { return Ok(None) };
    for part in ["hour", "minute", "second", "microsecond"] {
        if date.getattr_opt(part)?.map_or(Ok(false), |count| count.is_truthy())? {
            return Err(PyValueError::new_err(format!("{date} has a time of day; give its date")));
        }
    }
    Ok(Some(ordinal.call0()?.extract::<i64>()? - EPOCH))
}

pub fn not_finite(float: f64) -> PyErr {
    PyValueError::new_err(format!("{float} is no finite number").to_lowercase())
}

fn decimal_type(py: Python<'_>) -> PyResult<&Bound<'_, PyType>> {
    static DECIMAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    DECIMAL.import(py, "decimal", "Decimal")
}

fn too_fine() -> PyErr {
    LimitError::new_err(
        "as whole numbers of one unit, these fractions or decimals would pass the limit of 4e18; \
         round them, or give floats",
    )
}

/// Turns some numbers into decimals, by multiplying them all by their common denominator.
#[derive(Clone, Copy)]
pub struct Scale {
    pub denominator: NonZeroU64,
    kind: Kind,
    /// The most decimal places of a number that must not be rounded.
    exact_places: u32,
}

impl Default for Scale {
    fn default() -> Self {
        Self { denominator: NonZeroU64::MIN, kind: Kind::Float, exact_places: 0 }
    }
}

impl Scale {
    /// Must be told of each fraction before any number is scaled.
    pub fn admit(&mut self, number: Number) -> PyResult<()> {
        let (mut common, mut rest) = (self.denominator.get(), number.denominator);
        while rest > 0 {
            (common, rest) = (rest, common % rest);
        }
        let factor = NonZeroU64::new(number.denominator / common);
        let multiple = factor.and_then(|factor| self.denominator.checked_mul(factor));
        self.denominator = multiple.ok_or_else(too_fine)?;
        Ok(())
    }

    /// For a number that is added to others.
    #[inline]
    pub fn term(&mut self, number: Number) -> PyResult<Decimal> {
        let scaled = self.times(number)?;
        if number.kind != Kind::Float {
            self.kind = self.kind.max(number.kind);
            self.exact_places = self.exact_places.max(scaled.places);
        }
        Ok(scaled)
    }

    #[inline]
    pub fn times(&self, Number { numerator, denominator, .. }: Number) -> PyResult<Decimal> {
        if self.denominator == NonZeroU64::MIN {
            return Ok(numerator);
        }
        let (factor, mut places) = (self.denominator.get() / denominator, numerator.places);
        let mut digits = match places {
            0 => numerator.digits.saturating_mul(factor.into()).max(-i128::MAX),
            _ => numerator.digits.checked_mul(factor.into()).ok_or_else(too_fine)?,
        };
        while places > 0 && digits % 10 == 0 {
            (digits, places) = (digits / 10, places - 1);
        }
        Ok(Decimal { digits, places })
    }

    /// Whether some term was a `Decimal` or a `Fraction`.
    pub fn is_exact(&self) -> bool {
        self.kind != Kind::Float
    }

    /// Fails if the library has rounded a term that is no float, to keep only so many `places`.
    pub fn check(&self, places: u32) -> PyResult<()> {
        if places < self.exact_places { Err(too_fine()) } else { Ok(()) }
    }

    /// A sum of the terms. It is an `int` if they are all whole, and otherwise has their type.
    pub fn total(&self, py: Python, sum: Decimal) -> PyResult<Py<PyAny>> {
        let fraction = || {
            let fraction = py.import("fractions")?.call_method1("Fraction", (sum.to_string(),))?;
            fraction.div(self.denominator.get())
        };
        match self.kind {
            Kind::Fraction => fraction()?.into_py_any(py),
            Kind::Decimal => decimal_type(py)?.call1((sum.to_string(),))?.into_py_any(py),
            Kind::Float if sum.places == 0 => sum.digits.into_py_any(py),
            Kind::Float => sum.to_string().parse::<f64>()?.into_py_any(py),
        }
    }

    /// A total is in units of ten to the power of minus `places`.
    pub fn score(&self, py: Python, score: Score, places: u32) -> PyResult<Py<PyAny>> {
        match score {
            Score::Total(units) => self.total(py, Decimal { digits: units.into(), places }),
            Score::Wishes { elements, wishes } => (elements, wishes).into_py_any(py),
            Score::Choices { unchosen, ranks } => (unchosen, ranks).into_py_any(py),
            Score::Squares(sum) => sum.into_py_any(py),
            other => unreachable!("no keyword gives the score {other:?}"),
        }
    }
}

pub fn past_limit(unfit: Unfit) -> PyErr {
    LimitError::new_err(unfit.to_string())
}

/// The number must not be negative.
pub fn big(number: &Bound<PyInt>) -> PyResult<BigUint> {
    if let Ok(small) = number.extract::<u64>() {
        return Ok(small.into());
    }
    let length = number.call_method0("bit_length")?.extract::<usize>()?.div_ceil(8);
    let bytes = number.call_method1("to_bytes", (length, "little"))?;
    Ok(BigUint::from_bytes_le(bytes.cast::<PyBytes>()?.as_bytes()))
}

pub fn from_big<'py>(py: Python<'py>, number: &BigUint) -> PyResult<Bound<'py, PyAny>> {
    match u64::try_from(number) {
        Ok(small) => small.into_bound_py_any(py),
        Err(_) => {
            let bytes = PyBytes::new(py, &number.to_bytes_le());
            py.get_type::<PyInt>().call_method1("from_bytes", (bytes, "little"))
        }
    }
}
