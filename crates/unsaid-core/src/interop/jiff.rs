//! jiff's dates and times are replaced whole.

use jiff::{SignedDuration, Span, Timestamp, ZonedDateTime, civil};

use crate::patch::std_types::replaced;

replaced!(
    civil::Date,
    civil::DateTime,
    civil::Time,
    SignedDuration,
    Span,
    Timestamp,
    ZonedDateTime
);
