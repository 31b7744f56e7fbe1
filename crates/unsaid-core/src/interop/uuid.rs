//! A uuid is replaced whole.

use crate::patch::std_types::replaced;

replaced!(uuid::Uuid);
