//! chrono's dates and times are replaced whole.

use chrono::{DateTime, Month, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, TimeZone, Weekday};

use crate::patch::std_types::replaced;

replaced!(NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Month, Weekday);
replaced!([Z: TimeZone] DateTime<Z>);
