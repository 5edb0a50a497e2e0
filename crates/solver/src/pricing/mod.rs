//! Pricing: the cheapest layouts of each region at given prices, and the bound that follows.

mod candidates;
mod listing;
mod pricer;
mod prices;
mod search;

pub(crate) use candidates::Candidates;
pub(crate) use listing::Listed;
pub(crate) use pricer::{Priced, Pricer};
pub(crate) use prices::Prices;
pub(crate) use search::Offer;
