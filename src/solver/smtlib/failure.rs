//! Why a script was not read.

use crate::Error;
use crate::algebra::polynomial::meter::Stop;

#[derive(Debug)]
pub enum Failure {
    Refused(Error),
    Stopped(Stop),
}

pub type Reading<T> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}
